"""The desktop editor, in Qt."""
