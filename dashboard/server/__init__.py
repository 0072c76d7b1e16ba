"""Runs the application: on this machine alone, or for a company."""
