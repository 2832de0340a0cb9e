"""Solids as files for other 3D tools."""
