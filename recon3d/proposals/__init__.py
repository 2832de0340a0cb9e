"""Guesses at parts, made from the lines of a drawing. They are generous, since the score rejects."""
