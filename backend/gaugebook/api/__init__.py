"""The REST API, a module per resource. A route only translates: its operation checks and audits."""
