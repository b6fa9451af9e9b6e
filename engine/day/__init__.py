"""The trading day: listings, halts, the close, and members coming and going."""
