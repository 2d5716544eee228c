"""Certified results, which of them is in force on a day, and the chains that they form."""
