"""The models. Every public module here declares one, as `MODEL`."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules
from types import MappingProxyType

from model.definition.declaration import Model

_declared: list[Model] = [
    import_module(f"{__name__}.{module.name}").MODEL
    for module in iter_modules(__path__)
    if not module.name.startswith("_")
]

MODELS: Mapping[str, Model] = MappingProxyType(
    {model.name: model for model in sorted(_declared, key=lambda model: model.order)}
)
DEFAULT_MODEL = "ecstasy"
