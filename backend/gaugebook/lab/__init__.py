"""The laboratory's records. Each package has tables, schemas and operations."""
