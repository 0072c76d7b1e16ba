"""The entry point for a WSGI server: `dashboard.wsgi:application`."""

from dashboard.server.production import create_application

application = create_application()
