"""Rich tables: blocks, each one query at its own level of detail, laid out on one grid."""
