"""Changes to the data: what they are, how they are asked for, and the table that results."""
