"""Drawing a scene with OpenGL 3.3, on or off the screen."""
