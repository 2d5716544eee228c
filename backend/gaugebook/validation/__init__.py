"""Reference cases that show this installation to calculate correctly (ISO/IEC 17025 7.11.2)."""
