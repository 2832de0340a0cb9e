"""Holding the lines that a model would show against the ink."""
