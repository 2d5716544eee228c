"""The laboratory's own particulars and choices."""
