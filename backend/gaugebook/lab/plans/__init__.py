"""Plans for a measuring set-up: saved iterations of a budget against a target."""
