"""Finding a box in the lines: propose layouts of seven corners, then verify them against the ink."""
