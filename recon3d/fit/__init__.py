"""Moving the camera and the parts until their lines lie on the ink."""
