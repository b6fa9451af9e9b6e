"""Control commands: the one-line language of U1, `autox ctl` and the console."""
