"""Dragging a curve so that it keeps its character."""
