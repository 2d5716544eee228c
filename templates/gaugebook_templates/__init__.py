"""Templates of certificates and other documents, and their print CSS."""
