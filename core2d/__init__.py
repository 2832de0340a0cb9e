"""From ink to clean lines."""
