"""The `Table` protocol, the questions it takes, and its engines."""
