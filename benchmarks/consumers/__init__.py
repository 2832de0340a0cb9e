"""Hands exported files to real programs, and checks what they make of them."""
