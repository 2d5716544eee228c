"""Gaugebook: a web LIMS for calibration laboratories."""

__version__ = "0.1.0"
