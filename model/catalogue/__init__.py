"""The built-in models. Every public module here declares one, as `MODEL`."""

from importlib import import_module
from pkgutil import iter_modules

from ..definition.registry import MODELS, register

__all__ = ["MODELS"]

_declared = [
    import_module(f"{__name__}.{module.name}").MODEL
    for module in iter_modules(__path__)
    if not module.name.startswith("_")
]
for _model in sorted(_declared, key=lambda model: model.order):
    register(_model)
