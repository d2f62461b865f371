"""A bare Django and DRF app with one 20-column table: the least that storing and showing these rows can cost."""
