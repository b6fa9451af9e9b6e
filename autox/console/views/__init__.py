"""What the API answers. A view holds the lock for a time that does not grow with the book."""
