"""A laboratory's own equations: evaluated on the spot, or kept as a procedure."""
