"""Exact lines, arcs and curves."""
