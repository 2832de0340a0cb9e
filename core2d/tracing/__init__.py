"""Centre lines of ink that comes as an area: a scan, or a filled outline."""
