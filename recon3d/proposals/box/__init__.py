"""The hexahedron proposer: find seven corners in the ink, fit a camera to them, and lift the edges."""
