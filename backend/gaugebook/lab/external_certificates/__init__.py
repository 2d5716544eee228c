"""Certificates from outside, and records of primary realisations: the roots of every chain."""
