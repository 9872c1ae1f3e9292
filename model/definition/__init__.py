"""What a model and a scenario are."""
