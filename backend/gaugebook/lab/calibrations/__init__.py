"""Calibrations, from a draft's readings to its approval."""
