"""Work for a Celery worker. The row is the truth; the broker only wakes a worker."""
