"""Recovers flows from equations, by pairing what one class gains with what another loses."""

import ast
from collections.abc import Mapping

from ..expansion import Expander, Expansion
from .faults import at_line
from .statements import Definition, Transfer
from .trees import Signed, pieces_of, products_of, terms_of


def flows_of(equations: Mapping[str, Definition], expander: Expander) -> list[Transfer]:
    """Terms are paired as they were typed, then with their brackets opened, then multiplied out.

    Gains go first, since one loss may feed several. What has no partner arrives or departs.
    """
    ledger = _Ledger(equations, expander)
    typed = {name: terms_of(equation.tree) for name, equation in equations.items()}
    opened = {
        name: [(sign, piece) for sign, term in terms for piece in pieces_of(term)]
        for name, terms in typed.items()
    }
    for terms in (typed, opened):
        ledger.pair(terms, 1)
        ledger.pair(terms, -1)
    ledger.pair(ledger.rest(), 1)
    ledger.pair(ledger.rest(), -1)
    ledger.pair(ledger.rest(), 1)
    for name, rest in ledger.rest().items():
        for sign, term in rest:
            ledger.book(name, None, sign, term)
    order = [*equations, None]
    return sorted(ledger.flows, key=lambda f: (order.index(f.source), order.index(f.target)))


class _Ledger:
    """The `flows` so far, and what they leave of each equation."""

    def __init__(self, equations: Mapping[str, Definition], expander: Expander) -> None:
        self._expander, self._lines = expander, {name: e.line for name, e in equations.items()}
        self._left = {name: dict(expander(e.tree)) for name, e in equations.items()}
        self.flows: list[Transfer] = []

    def rest(self) -> dict[str, list[Signed]]:
        return {name: products_of(left, self._expander) for name, left in self._left.items()}

    def pair(self, terms: Mapping[str, list[Signed]], side: int) -> None:
        for name, signed in terms.items():
            with at_line(self._lines[name]):
                for term in (term for sign, term in signed if sign == side):
                    if partner := self._partner(name, side, self._expander(term)):
                        self.book(name, partner, side, term)

    def book(self, name: str, partner: str | None, side: int, term: ast.expr) -> None:
        expansion = self._expander(term)
        for each, sign in ((name, side), (partner, -side)):
            left = self._left[each] if each else {}
            for product, factor in expansion.items():
                left[product] = left.get(product, 0.0) - sign * factor
                if abs(left[product]) <= 1e-12 * abs(factor):
                    del left[product]
        source, target = (partner, name) if side > 0 else (name, partner)
        self.flows.append(Transfer(source, target, term, self._lines[source or name]))

    def _partner(self, name: str, side: int, term: Expansion) -> str | None:
        if not self._holds(name, side, term):
            return None
        partners = [other for other in self._left if self._holds(other, -side, term)]
        # People come from a class whose share is a factor of the rate.
        return max(partners, key=lambda p: all(p in product for product in term), default=None)

    def _holds(self, name: str, side: int, term: Expansion) -> bool:
        """Whether the equation has the term's positive part left, on this side."""
        left = self._left[name]
        parts = [side * left.get(product, 0.0) / f for product, f in term.items() if f > 0]
        return min(parts, default=0) > 1 - 1e-12
