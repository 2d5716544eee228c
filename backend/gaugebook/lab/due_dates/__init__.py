"""When each item is next calibrated, checked or maintained, and who is reminded of it."""
