"""Formulas, written once as text and then evaluated, expanded, typeset or exported."""

import ast
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ..support.arrays import Quantity

# Maps the sorted names in a product to its numerical factor: 2·a·b is {("a", "b"): 2}.
Expansion = dict[tuple[str, ...], float]


class Formula:
    """Arithmetic in Python's syntax, with `sqrt`. Only a model's file makes one, never a user."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tree = ast.parse(text, mode="eval").body
        self.names = {node.id for node in ast.walk(self.tree) if isinstance(node, ast.Name)}
        self._code = compile(text, "<formula>", "eval")
        careful = ast.fix_missing_locations(_Cancelling().visit(ast.parse(text, mode="eval")))
        self._careful_code = compile(careful, "<formula>", "eval")

    def __call__(self, values: Mapping[str, Quantity]) -> Quantity:
        return eval(self._code, _FUNCTIONS, values)

    def without_noise(self, values: Mapping[str, Quantity]) -> Quantity:
        """The value, with a difference of two numbers that agree to rounding error taken as 0."""
        return eval(self._careful_code, _FUNCTIONS, values)

    def expand(self) -> Expansion:
        """Multiply out a formula that only adds, subtracts and multiplies."""
        return _expand(self.tree)


def difference(a: Quantity, b: Quantity) -> Quantity:
    """a − b, or exactly 0 if that is only rounding error."""
    return (a - b) * (np.abs(a - b) > 1e-12 * np.abs(a))


_FUNCTIONS = {"__builtins__": {}, "sqrt": np.sqrt, "difference": difference}


class _Cancelling(ast.NodeTransformer):
    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Sub):
            return ast.Call(ast.Name("difference", ast.Load()), [node.left, node.right], [])
        return node


def _expand(node: ast.expr) -> Expansion:
    result: Expansion = defaultdict(float)
    match node:
        case ast.Name(id=name):
            result[(name,)] = 1.0
        case ast.Constant(value=int() | float() as number):
            result[()] = float(number)
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            for names, factor in _expand(left).items():
                for other_names, other_factor in _expand(right).items():
                    result[tuple(sorted(names + other_names))] += factor * other_factor
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as operator, right=right):
            result.update(_expand(left))
            for names, factor in _expand(right).items():
                result[names] += factor if isinstance(operator, ast.Add) else -factor
        case _:
            raise ValueError(f"{ast.unparse(node)} is not a polynomial")
    return {names: factor for names, factor in result.items() if factor}
