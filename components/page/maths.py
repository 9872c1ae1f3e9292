"""Typesets formulas as MathML, which browsers draw with nothing more to download."""

import ast

from components.page import html
from components.page.blocks import split_symbol
from components.page.widgets import Markup, Tree, unchanging
from model.definition.declaration import Model
from model.definition.formula import Formula

_SIGNS = {ast.Add: "+", ast.Sub: "−"}


def math(*parts: Tree) -> Markup:
    return Markup(["math", {"displaystyle": "true"}, *parts])


def operator(sign: str) -> Tree:
    return ["mo", {"form": "infix"}, sign]


def name(symbol: str) -> Tree:
    base, index = split_symbol(symbol)
    return ["msub", {}, ["mi", {}, base], ["mtext", {}, index]] if index else ["mi", {}, base]


def typeset(formula: Formula, model: Model) -> Tree:
    symbols = {parameter.name: parameter.symbol for parameter in model.parameters}

    def factor(node: ast.expr) -> Tree:
        if isinstance(node, ast.BinOp) and type(node.op) in _SIGNS:
            return bracketed(node)
        return visit(node)

    def bracketed(node: ast.expr) -> Tree:
        fence = {"stretchy": "true" if "/" in ast.unparse(node) else "false"}
        return ["mrow", {}, ["mo", fence, "("], visit(node), ["mo", fence, ")"]]

    def visit(node: ast.expr) -> Tree:
        match node:
            case ast.Name(id=identifier):
                return name(symbols.get(identifier, identifier))
            case ast.Constant(value=int() | float() as value):
                return ["mn", {}, str(value)]
            case ast.Call(args=[radicand]):
                return ["msqrt", {}, visit(radicand)]
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return ["mrow", {}, factor(left), ["mspace", {"width": "0.1em"}], factor(right)]
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return ["mfrac", {}, visit(left), visit(right)]
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return ["msup", {}, bracketed(left), visit(right)]
            case ast.BinOp(left=left, op=sign, right=right):
                return ["mrow", {}, visit(left), operator(_SIGNS[type(sign)]), factor(right)]
        raise ValueError(f"cannot typeset {ast.unparse(node)}")

    return visit(formula.tree)


@unchanging
def equations(model: Model) -> html.Element:
    """One equation per class, summed from the flows. Each term is separate, so that lines wrap."""
    rows = []
    for index, compartment in enumerate(model.class_names):
        left: Tree = [
            "mfrac",
            {},
            ["mrow", {}, ["mi", {}, "d"], name(compartment)],
            ["mrow", {}, name("d"), name("t")],
        ]
        terms = _terms(model, compartment)
        if index == 0 and not model.mechanistic:
            left, terms = (
                name(compartment),
                [("+", Formula(" - ".join(["1", *model.class_names[1:]])))],
            )
        typeset_terms = [
            math(*([] if k == 0 and sign == "+" else [operator(sign)]), typeset(rate, model))
            for k, (sign, rate) in enumerate(terms)
        ]
        rows.append(html.Div([math(left, operator("=")), html.Div(typeset_terms)]))
    return html.Div(rows, className="equations")


def _terms(model: Model, compartment: str) -> list[tuple[str, Formula]]:
    gains = [f.rate for f in model.flows if f.target == compartment and not f.is_ageing]
    if any(f.is_ageing and f.target == compartment for f in model.flows):
        gains.insert(0, Formula(f"mu * (1 - {compartment})"))
    losses = [f.rate for f in model.flows if f.source == compartment]
    return [("+", rate) for rate in gains] + [("−", rate) for rate in losses]
