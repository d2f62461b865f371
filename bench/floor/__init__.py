"""A bare Django app with one 20-column table: the least that storing these rows can cost."""
