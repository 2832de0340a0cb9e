"""The designer's work as one immutable value, the operations on it, and its files."""
