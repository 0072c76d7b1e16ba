"""The entry point for a WSGI server: `dashboard.wsgi:application`."""

from dashboard.hosted import hosted_application

application = hosted_application()
