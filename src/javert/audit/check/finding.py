"""What a check of the extracts can find."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """A warning, or if not serious a note. The report shows both, so they name no case or person."""

    text: str
    serious: bool = True


@dataclass(frozen=True)
class Problem:
    """It stops a run, and is shown only on the screen."""

    text: str
