"""Further parts from strokes that were drawn in any view of a solid, by the proposers and the score of a reading."""
