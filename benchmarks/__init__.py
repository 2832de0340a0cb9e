"""Measurements of speed, memory and accuracy. `python run.py benchmark` prints them all."""
