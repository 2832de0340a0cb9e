"""Ink and solids for other programs to draw: as tubes, as vector pictures, and as a web page."""
