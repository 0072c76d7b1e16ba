"""Components and figures."""
