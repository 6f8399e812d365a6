"""Pure formulas: floats in, floats out, no database."""
