"""Mass."""
