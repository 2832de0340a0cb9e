"""Blanks: rough stand-ins for the forms, each given by a few numbers that a fit can vary."""
