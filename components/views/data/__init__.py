"""The Data view: hold the model against a survey series."""
