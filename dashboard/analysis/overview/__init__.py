"""The zoomable overview: a tree of groups, built one node at a time."""
