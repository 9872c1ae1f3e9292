"""The data routes under /api/v1: each result as JSON, and as a tidy CSV table."""

from importlib import import_module
from pkgutil import iter_modules


def declare_routes() -> None:
    """Importing a module of this package declares its routes."""
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
