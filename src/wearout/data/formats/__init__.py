"""Files in each format, turned into a table of cells."""
