"""One portable archive of a whole laboratory.

It goes by the tables that the database has, not by those of this version. So any version can back up an
earlier one's database, and restore its archive.
"""
