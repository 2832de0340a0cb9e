"""The controls beside the viewport, one panel for each mode."""
