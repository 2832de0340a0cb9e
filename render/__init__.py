"""From solids and ink to pictures."""

from render.pictures import picture, turntable

__all__ = ["picture", "turntable"]
