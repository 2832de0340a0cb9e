"""The review viewer, in pyglet."""
