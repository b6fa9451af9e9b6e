"""The market: commands in, events out. No I/O, threads, wall clock or floats."""
