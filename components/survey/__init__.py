"""Reads a survey series from a file as people save it: bytes to grid, to table, to series."""
