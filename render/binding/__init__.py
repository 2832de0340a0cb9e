"""Attaching the designer's strokes to the edges and faces of a solid (Mitani 2000, 3.7)."""
