"""What a server needs of the machine. The guard uses it too, so it imports only the standard library."""
