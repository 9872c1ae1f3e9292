"""Models as text. docs/own-models.md describes the format."""

from .faults import TextError
from .reading import OWN, read_model
from .statements import MAX_CHARACTERS
from .writing import write_model

__all__ = ["MAX_CHARACTERS", "OWN", "TextError", "read_model", "write_model"]
