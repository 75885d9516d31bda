"""Intermediate files as CSV or Stata, with names and case numbers replaced by keyed pseudonyms."""

import hmac
import re
import secrets
from collections.abc import Iterable
from functools import partial
from itertools import chain, count
from pathlib import Path

import pandas as pd

from javert.errors import InputError, first_few
from javert.io import store
from javert.io.ownership import header_of, holds_something, not_ours
from javert.io.schemas import COLUMNS, TABLES
from javert.io.values import map_distinct
from javert.io.write import atomic, refuse_overwrite, write_csv
from javert.text import fold


def load_key(path: Path) -> bytes:
    """The secret behind the pseudonyms, made on first use. Without it nobody can test a guessed name."""
    if not path.exists():
        with atomic(path) as temporary:
            temporary.chmod(0o600)
            temporary.write_text(secrets.token_hex(32))
    if not path.is_file() or len(key := path.read_bytes().strip()) < 16:
        raise InputError(f"{path} must be a file that holds a secret of at least 16 characters.")
    return key


def pseudonymise(path: Path, key: bytes) -> pd.DataFrame:
    """Equal values get equal pseudonyms in every table, so joins still work. Free text is left out."""

    def disguise(kind: str, value: str) -> str:
        if pd.isna(value) or not value:
            return ""
        return f"{kind}_{hmac.digest(key, f'{kind}:{fold(value)}'.encode(), 'sha256').hex()[:20]}"

    wanted = [name for name in store.columns(path) if name not in COLUMNS or COLUMNS[name].personal != "text"]
    out = {}
    for name, column in store.load(path, wanted).items():
        # A text column of the user's own, such as a cluster, could hold anything.
        unknown = "key" if column.dtype == "str" else ""
        personal = COLUMNS[name].personal if name in COLUMNS else unknown
        out[name] = map_distinct(column, partial(disguise, personal)) if personal else column
    return pd.DataFrame(out)


def export(folder: Path, out: Path, names: list[str], form: str, key_file: Path | None) -> list[Path]:
    """Write the named tables, or all. With no key file, personal data are written as they are."""
    intermediate = folder / "intermediate"
    present = {name: path for name in TABLES if (path := intermediate / f"{name}.parquet").is_file()}
    absent = sorted(set(names) - set(present))
    if absent or not present:
        have = ", ".join(present) or "none; run the workflow first"
        raise InputError(f"{intermediate} has no table {first_few(absent)}. It has: {have}.")
    refuse_overwrite(out, intermediate, folder / "raw")
    is_shared = any(out.resolve().is_relative_to((folder / name).resolve()) for name in ("output", "figures"))
    if is_shared and key_file is None:
        raise InputError(f"Names must stay out of {out}, which is meant for sharing. Choose another --out.")
    if key_file and key_file.resolve().is_relative_to(out.resolve()):
        raise InputError(f"The key {key_file} would be shared along with {out}. Keep it elsewhere with --key-file.")
    pairs = [(present[name], out / f"{name}.{form}") for name in names or present]
    for path, target in pairs:
        _refuse_foreign(target, [*store.columns(path), *TABLES[path.stem].columns])
    key = load_key(key_file) if key_file else None
    write = write_csv if form == "csv" else _write_stata
    for path, target in pairs:
        frame = pseudonymise(path, key) if key else store.load(path)
        write(frame.assign(data_source=store.describe(path)["data_source"]), target)
    return [target for _, target in pairs]


def _refuse_foreign(path: Path, columns: list[str]) -> None:
    """Refuse to overwrite a court's own file, such as cases.csv, or an export to which the user added columns."""
    if holds_something(path):
        found = header_of(path)
        known = {*columns, *_stata_names(dict.fromkeys(columns)).values(), "data_source"}
        if "data_source" not in found or not known.issuperset(found):
            raise not_ours(path)


def _stata_names(names: Iterable[str]) -> dict[str, str]:
    """At most 32 letters, digits and underscores, with no digit first. Names that would then be equal are numbered."""
    short: dict[str, str] = {}
    for name in sorted(names, key=lambda name: not re.fullmatch(r"[^\W\d]\w{,31}", name)):  # valid names go first
        whole = re.sub(r"^(?=\d)|\W", "_", name)
        numbered = (f"{whole[: 31 - len(str(number))]}_{number}" for number in count(2))
        short[name] = next(one for one in chain([whole[:32]], numbered) if one not in short.values())
    return short


def _write_stata(frame: pd.DataFrame, path: Path) -> None:
    short = _stata_names(frame.columns)
    labels = {short[name]: COLUMNS[name].description if name in COLUMNS else name for name in frame}
    frame = frame.rename(columns=short)
    text = [name for name in frame if frame[name].dtype == "str"]
    with atomic(path) as temporary:
        frame.fillna(dict.fromkeys(text, "")).astype(dict.fromkeys(text, object)).to_stata(
            temporary,
            write_index=False,
            version=118,
            convert_dates={name: "td" for name in frame if frame[name].dtype.kind == "M"},
            convert_strl=[name for name in text if frame[name].str.len().max() > 200],
            variable_labels={name: label[:80] for name, label in labels.items()},
            compression=None,
        )
