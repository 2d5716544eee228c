"""Ultrasonic power in water."""
