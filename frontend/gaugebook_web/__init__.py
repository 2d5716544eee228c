"""The pages. They are drawn on the server, and send their changes to the REST API."""
