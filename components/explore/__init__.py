"""The Explore view: one scenario over time, and where it can settle."""

from components.explore.view import VIEW

__all__ = ["VIEW"]
