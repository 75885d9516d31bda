"""What a rule asks a scheduler for."""

from collections.abc import Callable
from typing import Any

_MOST_MB = 12_000
_MB_PER_MINUTE = 50


def needs(*, memory_mb: int = 1000, memory_per_input_mb: float = 0, minutes: int = 10) -> dict[str, Callable[..., int]]:
    """Memory and time grow with the inputs, and double on each retry.

    The rates are for Parquet. Raw text is many times larger for the same rows, hence the ceiling.
    """

    def memory(wildcards: Any, input: Any, attempt: int) -> int:
        return int(min(memory_mb + memory_per_input_mb * input.size_mb, _MOST_MB) * 2 ** (attempt - 1))

    def runtime(wildcards: Any, input: Any, attempt: int) -> int:
        return int((minutes + input.size_mb / _MB_PER_MINUTE) * 2 ** (attempt - 1))

    return {"mem_mb": memory, "runtime": runtime}
