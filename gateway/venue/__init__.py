"""The running venue: the path that every command takes, and what is put together around it."""
