"""Feed the package's own parsers damaged input. Each must give a result or an InputError, in bounded time.

    python benchmarks/fuzz.py SECONDS [TARGET ...] [--first SEED]

Each target runs for SECONDS under a 4 GB cap. A fault is printed with its seed; `--first SEED` starts from it again.
The tests run the first seeds of each target.
"""

import argparse
import copy
import csv
import datetime
import gzip
import json
import resource
import signal
import struct
import sys
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, NoReturn

import pandas as pd
import yaml

from javert.classify.rules import Reader
from javert.classify.tasks import make_reader
from javert.court.conditions import meets
from javert.errors import DoubtfulInputWarning, InputError
from javert.io.dates import DateReader, holds_dates
from javert.io.read import read_batches
from javert.io.values import as_text
from javert.profile import COURTS, Condition, find_profile, load_profile
from javert.yaml_files import read_yaml, validated

DATA = Path(__file__).parents[1] / "tests/data"
MOST_SECONDS, MOST_BYTES = 10, 4 * 2**30

MARKS = [b'"', b'""', b",", b";", b"\t", b"|", b"\n", b"\r", b"\0", b" ", b"\\", b"\xff\xfe", b"\xef\xbb\xbf", b"\xe7"]
MARKS += [b"sep=", b"Total", b"[", b"]", b"{", b"}", b":", b"null", b"1e999", b"&a ", b"*a", b"!!", b"<<: ", b"\\ud800"]
# R's type codes and flags, and the lengths at which integers overflow.
WORDS = [*range(26), 238, 254, 255, 511, 525, 526, 528, 531, 1026, -1, -(2**31), 2**31 - 1, 2**20, 2**28]
DATES = ["2015-03-04", "13/04/2015", "04/13/15", "4 de março de 2015", "Mar 4, 2015", "20150304", "42067", "", "NA"]
DATES += ["2015-03-04T23:59:59-03:00", "1425427200000", "31.02.0000", "9999-12-31", "٠٤/٠٣/٢٠١٥", "²⁰¹⁵", "1/1/1"]
FORMATS = ["%d/%m/%Y", "%y-%m-%d", "%Y%m%d", "%d %b %Y", "%Y-%m-%dT%H:%M:%S%z", "%G-%V-%u"]
CODES = ["jail", "10 days", "R$ 1.234,56", "0", "-1e308", "art. 155", "2015-03-04", "Sim", "", "½", "9" * 400]
ODD_VALUES: list[Any] = [None, True, 0, -1, 10**30, 1.5, float("nan"), float("inf"), datetime.date(1, 1, 1), b"x"]
ODD_VALUES += ["", "x", "(", "(?i)x", "x{99999999999}", "(" * 999, r"^(\w+ ?)+:", "%d%d", "~nobody-/x", "\0", "x" * 999]
ODD_VALUES += [[], {}, [[]], [None], {1: 2}, {"at_least": 1}, {"below": datetime.date.max}, {"join": []}, ">0"]


def damaged(content: bytes, random: Random) -> bytes:
    """With a few marks put in, bytes changed, and stretches cut out or repeated."""
    data = bytearray(content)
    for _ in range(random.choice([1, 1, 2, 4, 10])):
        start = random.randrange(len(data) + 1)
        end = start + random.choice([1, 2, 8, 60])
        match random.randrange(6):
            case 0 | 1:
                data[start:start] = random.choice(MARKS) * random.choice([1, 1, 1, 2, 3000])
            case 2:
                data[start : start + 1] = random.randbytes(1)
            case 3:
                del data[start:end]
            case 4:
                data[start:end] *= random.choice([2, 3, 300])
            case _:
                del data[start if random.random() < 0.2 else len(data) :]
    return bytes(data)


def mistyped(text: str, random: Random) -> str:
    return damaged(text.encode(), random).decode(errors="replace")


def rearranged(document: Any, random: Random) -> Any:
    """With a few values, at any depth, removed or replaced by ones of another kind."""
    document = copy.deepcopy(document)
    for _ in range(random.choice([1, 1, 2, 3])):
        holder = document
        while holder:
            key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if isinstance(holder[key], dict | list) and random.random() < 0.75:
                holder = holder[key]
                continue
            if random.random() < 0.15:
                del holder[key]
            else:
                holder[key] = copy.deepcopy(random.choice(ODD_VALUES))
            break
    return document


def read_whole(path: Path, content: bytes) -> None:
    path.write_bytes(content)
    try:
        for frame in read_batches(path):
            for _, column in frame.items():
                as_text(column)
    except InputError as error:
        # The reader calls any failure damage. One of these is a slip of ours, and its words mean nothing to a user.
        if isinstance(error.__cause__, LookupError | TypeError | AttributeError | ArithmeticError | RuntimeError):
            raise error.__cause__ from None
        raise


@cache
def r_files() -> list[bytes]:
    """Unpacked, so that damage reaches the parser and not only the checksum."""
    files = [path.read_bytes() for path in sorted(DATA.rglob("*.rds"))]
    unpacked = [gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content for content in files]
    return [content for content in unpacked if len(content) < 50_000]


def fuzz_rds(random: Random, folder: Path) -> None:
    content = bytearray(random.choice(r_files()))
    if random.random() < 0.3:
        return read_whole(folder / "a.rds", damaged(content, random))
    # Types and lengths are small numbers in four bytes.
    words = [at for at in range(len(content) - 4) if content[at : at + 2] == b"\0\0" and content[at + 3]] or [0]
    for at in random.choices(words, k=random.choice([1, 1, 2])):
        content[at : at + 4] = struct.pack(">i", random.choice(WORDS))
    return read_whole(folder / "a.rds", content)


def fuzz_csv(random: Random, folder: Path) -> None:
    delimiter, width = random.choice(",;\t|"), random.choice([1, 2, 6])
    cells = [*DATES, *CODES, '"a, b"', '"two\nlines"', '"6"" knife"', "Poá"]
    rows = [
        [f"column {i}" for i in range(width)],
        *(random.choices(cells, k=width) for _ in range(random.randrange(40))),
    ]
    text = random.choice(["\n", "\r\n"]).join(map(delimiter.join, rows))
    content = damaged(text.encode(random.choice(["utf-8", "utf-8", "cp1252", "utf-16"]), "replace"), random)
    read_whole(folder / "a.csv", gzip.compress(content) if random.random() < 0.1 else content)


def fuzz_json(random: Random, folder: Path) -> None:
    records = [{"id": i, "date": 1425427200000, "parties": [{"name": "Abel Zarpa"}]} for i in range(3)]
    shapes = [json.loads(pd.DataFrame(records).to_json(orient=orient)) for orient in ("split", "index", "columns")]
    document = random.choice([records, {"hits": {"hits": [{"_source": one} for one in records]}}, *shapes])
    document = rearranged(document, random)
    parts = document if isinstance(document, list) and random.random() < 0.5 else [document]
    content = "\n".join(json.dumps(part, default=str) for part in parts).encode()
    read_whole(folder / "a.json", damaged(content, random) if random.random() < 0.3 else content)


def fuzz_dates(random: Random, folder: Path) -> None:
    usual = random.sample(DATES, 2)
    values = [mistyped(one, random) if random.random() < 0.5 else one for one in random.choices(usual, k=8)]
    date_format = random.choice([None, None, random.choice(FORMATS), mistyped(random.choice(FORMATS), random)])
    column = pd.Series(values, dtype="str")
    holds_dates(column)
    reader = DateReader(random.choice([None, "day_first", "month_first"]), date_format)
    reader.learn({"date": column}, "dates")
    assert len(reader.parse(column, "dates")) == len(column)


@cache
def profiles() -> list[dict[str, Any]]:
    return [read_yaml(COURTS / f"{name}.yaml") for name in ("st_johns", "wisconsin", "example_state", "datajud")]


def fuzz_profiles(random: Random, folder: Path) -> None:
    profile = random.choice(profiles())
    if random.random() < 0.3:
        content = damaged(yaml.safe_dump(profile).encode(), random)
    else:
        key = random.choice(["extends", "without_sentences", "filters", "settings", "files", *[None] * 15])
        content = yaml.safe_dump(rearranged(profile | {key: "brazil"} if key else profile, random)).encode()
    (folder / "profile.yaml").write_bytes(content)
    load_profile(folder / "profile.yaml")


@cache
def readers_and_texts() -> list[tuple[Reader, list[str]]]:
    profile, found = load_profile(find_profile(None)), []
    for section, name in (
        (profile.sentences, "sentences"),
        (profile.appeals, "outcomes"),
        (profile.appeals, "summaries"),
    ):
        assert section
        with (DATA / f"court/{name}.csv").open(encoding="utf-8") as file:
            found.append((make_reader(section), [row["text"] for row in csv.DictReader(file)]))
    return found


def fuzz_decisions(random: Random, folder: Path) -> None:
    """Texts spliced from several. Any text has a reading, so here even a refusal is a fault."""
    reader, texts = random.choice(readers_and_texts())
    pieces = []
    for text in random.choices(texts, k=random.choice([1, 2, 6])):
        words = text.split(" ")
        start = random.choice([0, random.randrange(len(words))])
        pieces += words[start : start + random.choice([1, 3, 12, 999])] * random.choice([1, 1, 1, 1, 30])
    try:
        reader(mistyped(" ".join(pieces), random))
    except InputError as error:
        raise AssertionError(error) from error


def fuzz_codes(random: Random, folder: Path) -> None:
    """Coded decisions, under a condition of any kind."""
    test = random.choice([random.choice(ODD_VALUES), 0, 155, {"at_least": 10}, mistyped("jail|prison", random)])
    condition = validated(Condition, {random.choice(["when", "unless"]): {"sanction": test}}, "Condition")
    values = [mistyped(one, random) if random.random() < 0.5 else one for one in random.choices(CODES, k=6)]
    assert meets(pd.DataFrame({"sanction": values}, dtype="str"), [condition]).dtype == bool


TARGETS: dict[str, Callable[[Random, Path], None]] = {
    "rds": fuzz_rds,
    "csv": fuzz_csv,
    "json": fuzz_json,
    "dates": fuzz_dates,
    "profiles": fuzz_profiles,
    "decisions": fuzz_decisions,
    "codes": fuzz_codes,
}


def outcome(target: str, seed: int, folder: Path) -> str:
    """Says "read" or "refused". Any other exception than an InputError is a fault, and is let through."""
    with warnings.catch_warnings(action="ignore", category=DoubtfulInputWarning):
        warnings.filterwarnings("ignore", "Possible (nested )?set")  # Python's own doubt about a pattern such as [[a]
        try:
            TARGETS[target](Random(seed), folder)
        except InputError:
            return "refused"
    return "read"


class TooSlow(BaseException):
    """Not an Exception, which a reader would take for damage."""


def give_up(*_: object) -> NoReturn:
    raise TooSlow(f"still running after {MOST_SECONDS} s")


def run(target: str, seconds: float, seed: int, folder: Path) -> int:
    """Print each distinct fault and a summary. Returns the number of faults."""
    counts, seen, slowest, end = Counter[str](), set(), 0.0, time.monotonic() + seconds
    while (started := time.monotonic()) < end:
        signal.alarm(MOST_SECONDS)
        try:
            counts[outcome(target, seed, folder)] += 1
        except (Exception, TooSlow) as error:
            counts["faults"] += 1
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if "javert" in Path(frame.filename).parts] or frames
            if (place := f"{type(error).__name__} at {Path(ours[-1].filename).name}:{ours[-1].lineno}") not in seen:
                seen.add(place)
                print(f"{target}, seed {seed}: {place}: {str(error)[:150]!r}")
        signal.alarm(0)
        seed, slowest = seed + 1, max(slowest, time.monotonic() - started)
    tally = ", ".join(f"{counts[name]:,} {name}" for name in ("read", "refused", "faults"))
    print(f"{target}: {counts.total():,} inputs: {tally}; the slowest took {slowest:.2f} s", flush=True)
    return counts["faults"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("seconds", type=float)
    parser.add_argument("targets", nargs="*", help=", ".join(TARGETS))
    parser.add_argument("--first", type=int, default=0)
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGALRM, give_up)
    with TemporaryDirectory() as folder:
        faults = [run(name, arguments.seconds, arguments.first, Path(folder)) for name in arguments.targets or TARGETS]
    sys.exit(any(faults))


if __name__ == "__main__":
    main()
