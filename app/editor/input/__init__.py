"""From the events of pens, mice and fingers to clean gestures."""
