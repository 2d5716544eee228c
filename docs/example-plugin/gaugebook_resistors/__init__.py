"""A worked plug-in for Gaugebook: standard resistors."""
