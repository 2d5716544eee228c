"""E-mail. A message is a row, committed with its cause, and the periodic task sends it."""
