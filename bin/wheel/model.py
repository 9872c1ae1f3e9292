"""In an installed copy, makes `model` and its modules other names for `peer_pressure_lab`'s."""

import sys
from importlib import import_module
from pkgutil import walk_packages

_NAME = "peer_pressure_lab"
_package = import_module(_NAME)

for _found in walk_packages(_package.__path__, f"{_NAME}."):
    sys.modules[_found.name.replace(_NAME, __name__, 1)] = import_module(_found.name)
sys.modules[__name__] = _package
