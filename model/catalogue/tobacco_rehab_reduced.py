"""The paper's two-equation form of rehabilitation with constant success."""

from . import _rehab

MODEL = _rehab.as_printed(
    "tobacco-rehab-reduced", "Rehab, as printed", order=6, rehab=_rehab.G, success="g"
)
