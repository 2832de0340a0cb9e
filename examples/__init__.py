"""Generated product sketches, and the simulated hand that draws them."""
