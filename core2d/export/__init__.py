"""Flat drawings as files for other programs."""
