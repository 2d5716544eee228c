"""Hierarchy schemes. A change makes a new version, and the day of measuring decides which one holds."""
