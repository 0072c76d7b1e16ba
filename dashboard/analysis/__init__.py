"""From a table and a view to plain results, and from a gesture to the next view."""
