"""Fingerprints of source code, so that editing a module reruns the rules that import it and no others."""

import re
from functools import cache
from pathlib import Path

from javert.io.folders import digest, file_digest
from javert.resources import PACKAGE

_IMPORT = re.compile(r"^\s*from (javert[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _file(module: str) -> Path:
    path = PACKAGE.parent / module.replace(".", "/")
    # The top package only names the public API, which no step uses.
    return path / "__init__.py" if path.is_dir() and path != PACKAGE else path.with_suffix(".py")


@cache
def _imports(module: str) -> frozenset[str]:
    found = set()
    for parent, names in _IMPORT.findall(_file(module).read_text(encoding="utf-8")):
        found |= {parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))}
    return frozenset(name for name in found if _file(name).is_file())


def closure(*modules: str) -> set[str]:
    """The modules and all of ours that they import, at any depth."""
    seen, pending = set(), list(modules)
    while pending:
        if (module := pending.pop()) not in seen:
            seen.add(module)
            pending += _imports(module)
    return seen


_digest_once = cache(file_digest)


@cache
def code_digest(*modules: str) -> str:
    return digest([_digest_once(_file(module)) for module in sorted(closure(*modules))])
