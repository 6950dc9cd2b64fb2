"""One module for each lifetime family, named after it, with its `FAMILY`."""
