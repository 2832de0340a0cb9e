"""The `inkform` command."""
