"""The keys with which documents are sealed.

They are in the database, so that every worker and every backup has them.
"""
