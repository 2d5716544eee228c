"""Page routes, a module per kind of record."""
