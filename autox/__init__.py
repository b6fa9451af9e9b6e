"""The tools, and all that users import. docs/testing.md lists what is public."""
