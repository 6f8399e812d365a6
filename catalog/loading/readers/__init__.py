"""From a file of one format to grids of cells, each with its place. A reader knows no family."""
