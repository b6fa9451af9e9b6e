"""Rule 1080: what becomes of an order in an open series."""
