"""Which of seven classes of curve a fuzzy spline was meant as."""
