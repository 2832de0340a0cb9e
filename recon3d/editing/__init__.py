"""Changing a model by drawing on it and by commands. Each change gives a closed solid or is refused."""
