"""What a check of the extracts can find."""

from dataclasses import dataclass

# The share of rows from which a fault is a warning, and no longer a note. Sound extracts have a few of each.
RARE, SOME, MANY = 0.01, 0.05, 0.10


@dataclass(frozen=True)
class Finding:
    """A warning, or if not serious a note. The report shows both, so they name no case or person."""

    text: str
    serious: bool = True


@dataclass(frozen=True)
class Problem:
    """It stops a run, and is shown only on the screen."""

    text: str
