"""The Tipping points view: where each outcome begins, in starts and in parameters."""

from components.tipping.view import VIEW

__all__ = ["VIEW"]
