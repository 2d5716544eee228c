"""Uncertain numbers, fits, units and rounding. Pure: no database, clock or file."""
