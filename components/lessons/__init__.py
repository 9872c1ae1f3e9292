"""Guided lessons. Each is a TOML file in `files/`; docs/teaching.md describes the format."""
