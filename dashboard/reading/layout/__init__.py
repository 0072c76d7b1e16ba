"""Where on a sheet the tables are, and which of their rows are names, data and notes."""
