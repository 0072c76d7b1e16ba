"""A reader for each kind of file, which gives its sheets of cells."""
