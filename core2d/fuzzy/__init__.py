"""Fuzzy points and curves: where the pen was, and how exactly that was meant."""
