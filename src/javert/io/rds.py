"""An R data frame as an Arrow table: R's classes become plain values, and nested tables become JSON text."""

import datetime
import gc
import json
import math
import re
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
from dateutil import tz

from javert.errors import DoubtfulInputWarning, InputError
from javert.io.budget import Budget, check_columns, too_deep
from javert.io.compressed import ANY_COMPRESSION, open_unpacked
from javert.io.progress import Progress
from javert.io.rds_parser import NA_INTEGER, Item, Kind, parse
from javert.limits import MAX_DEPTH

# The key of a field's metadata that holds its value labels, as [code, label] pairs.
LABELS = b"labels"
# The key that marks a factor, whose levels are categories even if they look like numbers.
FACTOR = b"factor"
# R leaves out the zone of a time when it is the computer's own, and the records are Brazilian.
_UNSTATED_ZONE = "America/Sao_Paulo"
# bit64's NA, and the NaN to which R's ASCII format reduces a negative integer64.
_NA_INTEGER64 = (-(2**63), 0x7FF8 << 48)
_DAY = 86_400
# Midnight in Adelaide, India and Iran, whose offsets are not whole hours, in seconds after midnight UTC.
_ODD_MIDNIGHTS = [hours * 3600 for hours in (13.5, 14.5, 18.5, 19.5, 20.5)]
_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": _DAY, "weeks": 7 * _DAY}
_SECONDS |= {"s": 1, "min": 60, "h": 3600, "d": _DAY, "week": 7 * _DAY}  # as the units package spells them
# What an empty record takes in memory.
_RECORD_BYTES = 64
_EPOCH = datetime.datetime(1970, 1, 1)
_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=str).encode


def read_frame(path: Path) -> pa.Table:
    progress, budget = Progress(path), Budget(path)
    collecting = gc.isenabled()
    gc.disable()  # nested tables are millions of small objects, none of them in a cycle
    try:
        with open_unpacked(path, ANY_COMPRESSION, lambda share: progress.show(f"{share:.0%}")) as stream:
            frame = parse(stream, budget)
        if "data.frame" not in frame.attribute("class"):
            raise InputError(f"{path} does not hold a data frame. Save one table per file with saveRDS().")
        check_columns(len(frame.values), path)
        fields, arrays = [], []
        for name, column in zip(frame.attribute("names"), frame.values, strict=True):
            progress.show(f"converting column '{name}'")
            arrays.append(_array(column, budget))
            labels = _labels(column)
            metadata = {LABELS: _to_json(labels)} if labels and column.kind != Kind.TEXT else None
            if "factor" in column.attribute("class"):
                metadata = {FACTOR: ""}
            fields.append(pa.field(name or "", arrays[-1].type, metadata=metadata))
        return pa.Table.from_arrays(arrays, schema=pa.schema(fields))
    except (LookupError, TypeError, AttributeError, ArithmeticError) as error:  # say, a factor with no levels
        raise ValueError("its parts do not fit together as R writes them") from error
    except RecursionError:
        raise too_deep(path) from None
    finally:
        if collecting:
            gc.enable()


def _array(column: Item, budget: Budget) -> pa.Array:
    values = _rows(column, 0, budget)
    if (column.kind == Kind.LIST and "POSIXlt" not in column.attribute("class")) or _width(column) > 1:
        return pa.array([_cell_text(value) for value in values], pa.large_string())
    return pa.array(values, pa.large_string() if column.kind == Kind.TEXT else None)


def _cell_text(value: Any) -> str | None:
    if isinstance(value, list) and not any(isinstance(one, dict | list) for one in value):
        return " | ".join(str(one) for one in value if one is not None)
    if isinstance(value, dict | list):
        return _to_json(value)
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return None if value is None else str(value)


def _width(item: Item) -> int:
    """How many columns a matrix has. A one-column matrix, as scale() returns, is read as a vector."""
    return math.prod(item.attribute("dim")[1:])


def _rows(column: Item, depth: int, budget: Budget) -> list[Any]:
    """One value for each row of a table's column, which may itself be a table or a matrix."""
    if not column.attributes:
        return _vector(column, depth, budget)
    if "data.frame" in column.attribute("class"):
        table = _table(column, depth + 1, budget)
        height = _height(column)
        budget.spend(height * (_RECORD_BYTES + sum(len(name or "") for name in table)))
        return [{name: values[row] for name, values in table.items()} for row in range(height)]
    values = _vector(column, depth, budget)
    if _width(column) > 1:
        if (height := column.attribute("dim")[0]) > len(values):
            raise ValueError("a matrix has fewer values than rows")
        return [values[row::height] for row in range(height)]
    return values


def _height(frame: Item) -> int:
    names = frame.attribute("row.names")
    # Automatic row names are stored as NA and the number of rows.
    return abs(int(names[1])) if len(names) == 2 and names[0] == NA_INTEGER else len(names)


def _table(frame: Item, depth: int, budget: Budget) -> dict[str, list[Any]]:
    if depth > MAX_DEPTH:
        raise too_deep(budget.path)
    columns = zip(frame.attribute("names"), frame.values, strict=True)
    return {name: _rows(column, depth, budget) for name, column in columns}


def _cell(item: Item, depth: int, budget: Budget) -> Any:
    """An element of a list: a table as its columns, a named list as a record, a vector of one as its value."""
    if depth > MAX_DEPTH:
        raise too_deep(budget.path)
    classes = item.attribute("class")
    if "data.frame" in classes:
        return _table(item, depth, budget)
    values = _vector(item, depth, budget)
    if item.kind == Kind.LIST and "POSIXlt" not in classes:
        return dict(zip(names, values, strict=True)) if (names := item.attribute("names")) else values
    return values[0] if len(values) == 1 else values or None


def _vector(item: Item, depth: int, budget: Budget) -> list[Any]:
    """A vector's values, converted by its R class (factor, Date and so on), with None for NA."""
    classes = item.attribute("class")
    if "POSIXlt" in classes:
        return _clock_times(item)
    if item.kind == Kind.LIST:
        return [_cell(one, depth + 1, budget) for one in item.values]
    if "integer64" in classes:  # whole numbers, kept in the bytes of doubles
        numbers = item.values.view(item.values.dtype.byteorder + "i8").tolist()
        return [None if number in _NA_INTEGER64 else number for number in numbers]
    values = _stored(item)
    if not item.attributes:
        return values
    if "factor" in classes:
        levels = _stored(item.attributes["levels"])
        return _repeated([levels[code - 1] if code else None for code in values], budget)
    if "Date" in classes and item.kind != Kind.TEXT:
        times = (_time(None if days is None else days * _DAY) for days in values)
        return [time and time.date() for time in times]
    if "POSIXct" in classes:
        return _times(item, values)
    if "Period" in classes:
        return _periods(item, values)
    if unit := _seconds_per_unit(item):
        return [None if value is None else value * unit / _DAY for value in values]
    values = _without_declared_missing(item, values)
    if (labels := dict(_labels(item))) and (depth or item.kind == Kind.TEXT):
        return _repeated([labels.get(value, value) for value in values], budget)
    return values


def _repeated(values: list[Any], budget: Budget) -> list[Any]:
    """Levels and labels are stored once, but the table will have a copy in every row."""
    budget.spend_on_repeated_text(sum(len(value) for value in values if type(value) is str))
    return values


def _stored(item: Item) -> list[Any]:
    """A vector's values without regard to its class."""
    if item.kind == Kind.TEXT:
        return item.values
    if item.kind == Kind.DOUBLE:
        return [None if math.isnan(value) else value for value in item.values.tolist()]
    if item.kind == Kind.INTEGER:
        return [None if value == NA_INTEGER else value for value in item.values.tolist()]
    if item.kind == Kind.LOGICAL:
        return [None if value == NA_INTEGER else bool(value) for value in item.values.tolist()]
    if item.kind in (Kind.COMPLEX, Kind.RAW):
        return [str(value) for value in item.values.tolist()]
    return []


def _labels(item: Item) -> list[tuple[Any, str]]:
    """The value labels that haven keeps from a Stata or SPSS file."""
    if (labels := item.attributes.get("labels")) is None or "factor" in item.attribute("class"):
        return []
    return [pair for pair in zip(_stored(labels), labels.attribute("names"), strict=False) if None not in pair]


def _without_declared_missing(item: Item, values: list[Any]) -> list[Any]:
    """SPSS marks some codes, such as 99, as missing."""
    codes, limits = set(item.attribute("na_values")), item.attribute("na_range")
    if len(limits) == 2:
        codes |= {value for value in values if value is not None and limits[0] <= value <= limits[1]}
    return [None if value in codes else value for value in values] if codes else values


def _seconds_per_unit(item: Item) -> int | None:
    classes = item.attribute("class")
    if "difftime" in classes:
        return _SECONDS[item.attribute("units")[0]]
    if "Duration" in classes or "Interval" in classes:  # lubridate
        return 1
    if "units" in classes:
        above, below = (part.values for part in item.attribute("units"))
        return _SECONDS.get(above[0]) if len(above) == 1 and not below else None
    return None


def _periods(item: Item, seconds: list[Any]) -> list[Any]:
    """lubridate's periods in days, with its own lengths for a year and a month."""
    lengths = {"year": 365.25 * _DAY, "month": 365.25 * _DAY / 12, "day": _DAY, "hour": 3600, "minute": 60}
    rest = np.sum([item.attributes[name].values * length for name, length in lengths.items()], axis=0)
    return [None if own is None else (own + float(more)) / _DAY for own, more in zip(seconds, rest, strict=True)]


def _zone(item: Item, seconds: list[Any]) -> datetime.tzinfo:
    if not (name := next(iter(item.attribute("tzone")), "")):
        return ZoneInfo(_UNSTATED_ZONE) if any(value % _DAY for value in seconds if value) else datetime.UTC
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        pass
    # R also takes POSIX's forms, such as BRT3 and UTC+3. Both of those are three hours behind Greenwich.
    if re.match(r"[A-Za-z]{3,}[+-]?\d|<", name):
        with suppress(ValueError):
            return tz.tzstr(re.sub(r"<[^<>]*>", "ZONE", name), posix_offset=True)
    warnings.warn(
        f"The time zone {name!r} is unknown, so its times are read in UTC.", DoubtfulInputWarning, stacklevel=2
    )
    return datetime.UTC


def _times(item: Item, seconds: list[Any]) -> list[datetime.datetime | None]:
    """Convert POSIXct times. With no zone, times all at one hour, or at two adjacent hours, are read as dates."""
    zone = _zone(item, seconds)
    times = [_time(value, zone) for value in seconds]
    if any(item.attribute("tzone")) or all(time.time() == datetime.time() for time in times if time):
        return times
    clock = sorted({value % _DAY for value in seconds if value and math.isfinite(value)})
    is_midnight = len(clock) == 1 or (len(clock) == 2 and clock[1] - clock[0] in (3600, _DAY - 3600))
    if not is_midnight or any(second % 3600 and second not in _ODD_MIDNIGHTS for second in clock):
        return times
    warnings.warn(
        "A column of times has no zone, and all are at one hour of the day, so each is read as midnight in the "
        "zone that it was saved in. To be sure, save dates with as.Date().",
        DoubtfulInputWarning,
        stacklevel=2,
    )
    ahead = 13 * 3600  # New Zealand's midnight is at 11:00 or 12:00 in Greenwich, on the day before
    return [_time((value + ahead) // _DAY * _DAY) if time else None for value, time in zip(seconds, times, strict=True)]


def _time(seconds: float | None, zone: datetime.tzinfo | None = None) -> datetime.datetime | None:
    """The time on the zone's clocks. Inf, which min() of no dates gives, is missing."""
    if seconds is None:
        return None
    try:
        time = _EPOCH + datetime.timedelta(seconds=seconds)
        return zone.fromutc(time.replace(tzinfo=zone)).replace(tzinfo=None) if zone else time
    except (OverflowError, ValueError):
        return None


def _clock_times(item: Item) -> list[datetime.datetime | None]:
    """Convert POSIXlt, which holds local times. Its fields may be recycled, or overflow, as in 32 January."""
    fields = [_stored(field) for field in item.values[:6]]
    times: list[datetime.datetime | None] = []
    for row in range(max(map(len, fields))):
        second, minute, hour, day, month, year = (field[row % len(field)] for field in fields)
        try:
            first = datetime.datetime(1900 + int(year + month // 12), int(month % 12) + 1, 1)
            times.append(first + datetime.timedelta(days=day - 1, hours=hour, minutes=minute, seconds=second))
        except (TypeError, OverflowError, ValueError):
            times.append(None)
    return times
