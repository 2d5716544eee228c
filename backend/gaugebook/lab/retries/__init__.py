"""Idempotency keys, with which a program can send a request again without doing its work twice."""
