"""A module for each panel: gesture to new view, view to panel."""
