"""Calculators that serve every discipline."""
