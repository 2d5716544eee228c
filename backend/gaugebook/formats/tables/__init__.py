"""Tables, from files and pasted text alike: one reader, and one writer."""
