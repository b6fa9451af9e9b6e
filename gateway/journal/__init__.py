"""The data folder: the journal of commands, snapshots, and the state that they rebuild."""
