"""The data routes under /api/v1: each result as JSON, and as a tidy CSV table."""

from components.api import core, interventions, tipping
from components.api.routing import blueprint

__all__ = ["blueprint", "core", "interventions", "tipping"]
