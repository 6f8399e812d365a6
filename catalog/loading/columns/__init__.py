"""Which column is which field, in which unit, and on what evidence."""
