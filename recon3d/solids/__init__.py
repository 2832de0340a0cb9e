"""Edges, faces, parts and their meshes."""
