"""Users, their passwords and second factors, browser sessions and API tokens."""
