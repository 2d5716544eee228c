"""What the laboratory is accredited for, and who may do which work."""
