"""The `gaugebook` command."""
