"""Holding a YAML file to the limits before it is built. Ten lines of aliases can stand for billions of values."""

from collections.abc import Iterable
from dataclasses import dataclass

import yaml

from javert.limits import MAX_DEPTH, MAX_YAML_CHARACTERS, MAX_YAML_VALUES

TOO_LARGE = f"it is longer than the limit of {MAX_YAML_CHARACTERS:,} characters"


@dataclass
class _Size:
    """Of a value, with its aliases written out."""

    anchor: str | None = None
    values: int = 1
    characters: int = 0
    depth: int = 0


def exceeded_limit(events: Iterable[yaml.Event]) -> str | None:
    """The first limit that a document goes beyond, with its line; None if it keeps to all."""
    unfinished = [_Size()]
    anchored: dict[str | None, _Size] = {}
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            unfinished.append(_Size(event.anchor))
            size = _Size(values=0)
        elif isinstance(event, yaml.CollectionEndEvent):
            size = unfinished.pop()
            size.depth += 1
            anchored[size.anchor] = size
        elif isinstance(event, yaml.ScalarEvent):
            size = anchored[event.anchor] = _Size(characters=len(event.value))
        elif isinstance(event, yaml.AliasEvent):
            is_within_itself = any(outer.anchor == event.anchor for outer in unfinished)
            size = _Size(depth=MAX_DEPTH + 1) if is_within_itself else anchored.get(event.anchor, _Size())
        else:
            continue
        outer = unfinished[-1]
        outer.values += size.values
        outer.characters += size.characters
        outer.depth = max(outer.depth, size.depth)
        if fault := _fault(outer, len(unfinished) - 1):
            return f"by line {event.start_mark.line + 1 if event.start_mark else 1}, {fault}"
    return None


def _fault(size: _Size, level: int) -> str | None:
    if level + size.depth > MAX_DEPTH:
        return f"it is nested deeper than the limit of {MAX_DEPTH} levels"
    if size.values > MAX_YAML_VALUES:
        return f"it holds more than the limit of {MAX_YAML_VALUES:,} values"
    return TOO_LARGE if size.characters > MAX_YAML_CHARACTERS else None
