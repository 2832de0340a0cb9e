"""The search for the set of parts, and the camera, that score best."""
