"""The viewport: its OpenGL surface, what it shows, and what is painted over it."""
