"""The owners of items."""
