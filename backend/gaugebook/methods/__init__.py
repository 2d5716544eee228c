"""Measurement methods, and what they are declared with. Pure: no database, clock or file."""
