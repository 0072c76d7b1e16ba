"""Each kind of file, to its sheets of cells."""
