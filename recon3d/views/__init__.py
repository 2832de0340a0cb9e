"""Flat views: finding side, front and top views on a sheet, and the parts that they show together."""
