"""The data routes under /api/v1: each result as JSON, and as a tidy CSV table.

Importing a module of this package declares its routes.
"""
