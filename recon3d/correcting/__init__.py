"""Reading a sketch again around what the designer has said about its parts and its camera."""
