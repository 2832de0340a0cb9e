"""Finding the exact relations that a rough stroke was meant to have."""
