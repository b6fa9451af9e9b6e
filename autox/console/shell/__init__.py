"""`autox ctl`: the console's API from a shell."""
