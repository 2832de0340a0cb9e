"""The viewport: its pixels, what it shows, and what is painted over it."""
