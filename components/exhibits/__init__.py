"""One module for each result: its figure, its sentence and its panel."""
