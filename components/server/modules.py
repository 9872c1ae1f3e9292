"""Joins ES modules into one script, so that the page needs neither many requests nor a build step.

Each module gets a scope of its own, after those that it imports. Only these forms are known, at
the start of a line, and any other is refused:

    import { a, b as c } from "./file.js";      export function a, export async function a
    import "./file.js";                         export const a, export const { a, b }
                                                export class A
"""

import posixpath
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

_IMPORT = re.compile(r'^import (?:\{([\w\s,$]*)\} from )?"(\.\.?/[\w./-]+)";', re.M)
_EXPORT = re.compile(
    r"^export (?=(?:function|async function|const|class) ([\w$]+)|const \{([\w\s,$]+)\} =)", re.M
)
_COMMENT = re.compile(r"^\s*(//|/?\*).*", re.M)
_UNKNOWN = re.compile(
    r"^\s*(import|export)[\s{*\"']|\bimport\s*(\(|\.meta)|^((const|let) [^=]+= |for )?await\b", re.M
)


class ModuleError(Exception):
    """A module that cannot be joined."""


class _Module(NamedTuple):
    code: str  # which finds what it imports in `__modules`
    imports: dict[str, list[str]]  # the names that it takes from each file
    exports: list[str]


def joined(folder: Path, main: str) -> str:
    """The module `main` in `folder`, with all that it imports."""
    modules: dict[str, _Module] = {}
    unread = {main}
    while unread:
        file = unread.pop()
        modules[file] = _read(folder, file)
        unread |= modules[file].imports.keys() - modules.keys()
    try:
        graph = {file: modules[file].imports for file in sorted(modules)}
        order = list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        raise ModuleError(f"These import each other: {', '.join(error.args[1])}") from None

    scopes = []
    for file in order:
        code, imports, exports = modules[file]
        for source, names in imports.items():
            if missing := set(names) - set(modules[source].exports):
                raise ModuleError(f"{file}: {source} does not export {', '.join(missing)}")
        returned = ", ".join(exports)
        scopes.append(f'__modules["{file}"] = (() => {{\n{code}\nreturn {{ {returned} }};\n}})();')
    return "\n".join(['(() => {\n"use strict";\nconst __modules = {};', *scopes, "})();"])


def _read(folder: Path, file: str) -> _Module:
    text = (folder / file).read_text(encoding="utf-8")
    imports: dict[str, list[str]] = {}

    def take(found: re.Match[str]) -> str:
        source = posixpath.normpath(posixpath.join(posixpath.dirname(file), found[2]))
        names = _listed(found[1] or "")
        imports.setdefault(source, []).extend(name.split()[0] for name in names)
        return f'const {{ {", ".join(names).replace(" as ", ": ")} }} = __modules["{source}"];'

    code = _EXPORT.sub("", _IMPORT.sub(take, text))
    for line in _COMMENT.sub("", code).splitlines():
        if _UNKNOWN.search(line):
            raise ModuleError(f"{file}: this form cannot be joined: {line.strip()}")
    exports = [name for one, several in _EXPORT.findall(text) for name in _listed(one or several)]
    return _Module(code, imports, exports)


def _listed(names: str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()]
