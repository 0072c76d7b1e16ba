"""Flask routes, and what guards every request."""
