"""The Uncertainty view: rough parameters, and chance in a small population."""
