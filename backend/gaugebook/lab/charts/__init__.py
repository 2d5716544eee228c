"""Control charts of intermediate checks."""
