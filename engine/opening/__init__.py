"""Rule 1017: the automated opening."""
