"""From bytes to cells to numbers: sources, containers, delimiters and units."""
