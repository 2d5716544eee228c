"""Orders: from a customer's request, through receipt and calibration, to dispatch."""
