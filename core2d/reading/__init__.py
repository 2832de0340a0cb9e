"""Files of other programs, as strokes."""
