"""From clean lines to solids."""
