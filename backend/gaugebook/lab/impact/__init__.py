"""What follows if a standard was not what its certificate said: analyses, and the cases that act on them."""
