"""Issued certificates: the frozen record, its number and its PDF."""
