"""The view in which a sketch was drawn."""
