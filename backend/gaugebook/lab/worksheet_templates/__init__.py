"""Worksheets without readings, kept for a model of instrument."""
