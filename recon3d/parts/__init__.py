"""What a sketch shows beyond its body: further parts, rounded edges and swelling faces."""
