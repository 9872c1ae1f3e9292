"""Sorts the lines of a text into flows, equations, values, abbreviations, labels and directives."""

import ast
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...support.errors import InputError, quoted
from ..parser import FUNCTION_NAMES, parse
from ..tokens import Token, tokens_of
from .faults import TextError, at_line

MAX_CHARACTERS, MAX_LABEL = 3000, 80

_LINE = re.compile(r"([^\r\n\x85\u2028\u2029]*)(?:\r\n|.|$)", re.DOTALL)
_NO_TEXT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_DIRECTIVE = re.compile(r"(users|name|time|contact)\s*:(.*)", re.IGNORECASE)
_FORMS = "Write a flow as S -> D; beta*S*D, an equation as D' = …, or a value as beta = 0.3."


class Transfer(NamedTuple):
    """A flow as it was typed. An arrival has no `source`, and a departure no `target`."""

    source: str | None
    target: str | None
    rate: ast.expr
    line: int
    name: str | None = None


class Definition(NamedTuple):
    """What follows an equals sign, and the `span` of the text that it takes up."""

    tree: ast.expr
    line: int
    span: tuple[int, int]


class Words(NamedTuple):
    text: str
    line: int


@dataclass
class Statements:
    flows: list[Transfer] = field(default_factory=list)
    equations: dict[str, Definition] = field(default_factory=dict)
    values: dict[str, Definition] = field(default_factory=dict)
    abbreviations: dict[str, Definition] = field(default_factory=dict)
    labels: dict[str, Words] = field(default_factory=dict)
    directives: dict[str, Words] = field(default_factory=dict)

    def label(self, name: str | None) -> str:
        return self.labels[name].text if name in self.labels else ""


def statements_of(text: str) -> Statements:
    if len(text) > MAX_CHARACTERS:
        raise TextError(
            f"A model has {MAX_CHARACTERS:,} characters at most, not {len(text):,}. "
            "Shorten its comments and names."
        )
    found = Statements()
    for line, match in enumerate(_LINE.finditer(text), 1):
        with at_line(line):
            if stray := _NO_TEXT.search(match[1]):
                raise InputError(f"Remove the invisible character U+{ord(stray[0]):04X}.")
            _read_line(tokens_of(match[1], match.start()), line, found)
    return found


def _read_line(tokens: list[Token], line: int, found: Statements) -> None:
    if tokens and tokens[-1].kind == "comment":
        directive = _DIRECTIVE.fullmatch(tokens.pop().text)
        if directive and not tokens:
            key = directive[1].lower()
            _require_new(f"# {key}:", found.directives.get(key))
            found.directives[key] = Words(directive[2].strip(), line)
    parts = _parts(tokens)
    while parts:
        part = parts.pop(0)
        if any(token.sign == "->" for token in part):
            found.flows.append(_flow(part, parts.pop(0) if parts else [], line))
        else:
            _read_statement(part, line, found)


def _parts(tokens: list[Token]) -> list[list[Token]]:
    """What lies between semicolons, or between the commas that papers put there."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for k, token in enumerate(tokens):
        depth += (token.sign == "(") - (token.sign == ")")
        if token.sign == "," and _shape(tokens[max(k - 1, 0) : k + 2]) == "0,0":
            raise InputError(
                "A number has no comma. Write 0.5 for a half, and 1000 for a thousand."
            )
        if token.sign == ";" or (token.sign == "," and not depth):
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _shape(tokens: list[Token]) -> str:
    """The tokens with n for each name, 0 for each number and " for each label."""
    return "".join(t.sign or {"name": "n", "number": "0", "label": '"'}[t.kind] for t in tokens)


def _flow(head: list[Token], rate: list[Token], line: int) -> Transfer:
    name = None
    if _shape(head).startswith("n:") and head[1].sign == ":":
        name, head = _name(head[0]), head[2:]
    if _shape(head) not in ("n->n", "n->", "->n"):
        raise InputError(
            "A flow leads from one class to one other, and a ; comes before its rate. "
            "Write it as S -> D; beta*S*D."
        )
    if not rate or any(token.sign in ("=", ":=", "->") for token in rate):
        ends = " ".join(token.typed for token in head)
        raise InputError(f"The flow {ends} has no rate. Write it after a ; as in {ends}; k*….")
    source, target = (_name(end) if end.kind == "name" else None for end in (head[0], head[-1]))
    if source == target:
        raise InputError(f"This flow leads from {source} to itself. Change one of its ends.")
    return Transfer(source, target, parse(rate), line, name)


def _read_statement(tokens: list[Token], line: int, found: Statements) -> None:
    shape, words = _shape(tokens), [token.text for token in tokens]

    def define(table: dict[str, Definition], name: str, skipped: int) -> None:
        if table is found.equations:
            _require_new(f"{name}'", table.get(name))
        else:
            _require_new(name, found.values.get(name) or found.abbreviations.get(name))
        if not (rest := tokens[skipped:]):
            raise InputError(f"Nothing follows {quoted(tokens[-1].typed)}. Complete the line.")
        table[name] = Definition(parse(rest), line, (rest[0].start, rest[-1].end))

    if shape.startswith("n="):
        define(found.values, _name(tokens[0]), 2)
    elif shape.startswith("n(0)=") and words[2] == "0":
        define(found.values, _name(tokens[0]), 5)
    elif shape.startswith("n:="):
        define(found.abbreviations, _name(tokens[0]), 2)
    elif shape.startswith("n'="):
        define(found.equations, _name(tokens[0]), 3)
    elif shape.startswith("n/n=") and re.match("d[A-Za-z]", words[0]) and words[2] == "dt":
        define(found.equations, _name(tokens[0]._replace(text=words[0][1:])), 4)
    elif shape == 'nn"' and words[1] == "is":
        _require_new(f"The label of {words[0]}", found.labels.get(words[0]))
        found.labels[words[0]] = Words(tidy_label(words[2]), line)
    elif shape.startswith("nn") and words[1] == "is":
        raise InputError(f'Put the label in quotation marks: {words[0]} is "…".')
    elif shape.startswith("n:") and words[0].lower() in ("users", "name", "time", "contact"):
        raise InputError(f"Begin this line with #, as in # {words[0].lower()}: ….")
    elif not _is_wrapping(shape, words):
        typed = " ".join(token.typed for token in tokens)
        raise InputError(f"{quoted(typed)} is no statement. {_FORMS}")


def _is_wrapping(shape: str, words: list[str]) -> bool:
    """Whether it is Antimony's `model name()` or `end`, which say nothing about the model."""
    return words == ["end"] or (words[0] == "model" and bool(re.fullmatch(r"n\*?n(\(\))?", shape)))


def tidy_label(typed: str) -> str:
    label = " ".join(typed.split())
    if len(label) > MAX_LABEL:
        raise InputError(f"{quoted(label)} is too long. Use {MAX_LABEL} characters at most.")
    return label


def _name(token: Token) -> str:
    if token.text in (*FUNCTION_NAMES, "time"):
        raise InputError(f"The name {quoted(token.text)} is taken. Choose another.")
    return token.text


def _require_new(what: str, earlier: Definition | Words | None) -> None:
    if earlier:
        raise InputError(f"{what} is already given on line {earlier.line}. Remove one of the two.")
