"""PTB's Digital Calibration Certificate: written as schema 3.3.0, and read as any 3.x."""
