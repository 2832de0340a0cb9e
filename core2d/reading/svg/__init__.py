"""SVG, as a painting."""
