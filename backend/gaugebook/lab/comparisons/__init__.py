"""Comparisons with other laboratories, kept with their evaluation."""
