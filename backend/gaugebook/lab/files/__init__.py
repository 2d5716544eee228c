"""Documents and attachments, kept in the database by their hash."""
