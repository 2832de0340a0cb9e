"""Moving fuzzy points onto a grid."""
