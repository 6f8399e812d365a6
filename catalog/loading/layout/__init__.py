"""From a grid to a table with one row a part: titles, merged cells, pivots and facing pages."""
