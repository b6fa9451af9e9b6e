"""The road of an order: the guard, FIX, the venue and its journal, and their settings."""
