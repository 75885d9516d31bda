"""Numba kernels that compile once, even when jobs start together or the install is read-only."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import wraps
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock

# Reordering lets sums vectorise; NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}

# For functions called only from a kernel. Keep them in the kernel's file, or editing them will not recompile it.
helper: Callable[[Callable[..., Any]], Callable[..., Any]] = numba.njit(forceinline=True, **_OPTIONS)


def exact_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that adds in the order written, so that its last digits do not depend on where its arrays lie."""
    return kernel(function, _OPTIONS | {"fastmath": False})


def kernel(function: Callable[..., Any], options: dict[str, Any] = _OPTIONS) -> Callable[..., Any]:
    """Compile on first use and cache beside the source, else in the user's cache, else not at all."""
    try:
        compiled: Any = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        compiled = numba.njit(**options)(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if not compiled.signatures:
            with ExitStack() as stack:
                if folder := compiled.stats.cache_path:
                    with suppress(OSError, NotImplementedError):
                        stack.enter_context(FileLock(Path(folder) / f"{function.__name__}.lock"))
                compiled.compile(tuple(numba.typeof(argument) for argument in arguments))
        return compiled(*arguments)

    return call
