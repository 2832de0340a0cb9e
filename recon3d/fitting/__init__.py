"""From a box on the paper to a camera and a symmetric solid."""
