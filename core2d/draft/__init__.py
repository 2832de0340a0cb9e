"""A flat drawing of exact shapes, made and edited by strokes. It lies in any plane that has x and y."""
