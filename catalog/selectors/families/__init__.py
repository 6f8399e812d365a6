"""One module or package for each family, and the factor tables that they consult."""
