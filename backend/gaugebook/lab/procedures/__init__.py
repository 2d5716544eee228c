"""A laboratory's own procedures: written, approved and versioned."""
