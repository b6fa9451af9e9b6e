"""Venues for tests, scenarios and the demo."""
