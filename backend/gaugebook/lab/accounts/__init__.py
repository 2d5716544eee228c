"""Users, their passwords, browser sessions and API tokens."""
