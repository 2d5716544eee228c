"""Vacuum: direct comparison (ISO 3567, ISO 27893) and spinning rotor gauges (ISO 24477)."""
