"""Relations between shapes, and keeping them while the shapes are dragged."""
