"""Prices, series and orders as people write and read them."""
