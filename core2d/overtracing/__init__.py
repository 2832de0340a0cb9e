"""Strokes drawn over one another become one line; lines meet in junctions."""
