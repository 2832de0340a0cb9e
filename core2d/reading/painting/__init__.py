"""A page that is painted shape over shape, as SVG and PDF describe one, and the ink that shows on it in the end."""
