"""An analysis table that the user supplies in place of extracts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from javert.analysis.table import clean_table, identifiers, net_rates
from javert.errors import InputError, first_few
from javert.io.ledger import Ledger
from javert.io.read import read_table
from javert.io.schemas import COLUMNS, COVARIATES, TABLES
from javert.io.values import as_text, parse_numbers
from javert.mte.data import Columns, validate

# Optional numeric columns that some exhibit uses.
_KNOWN = (*COVARIATES, "processing_days", "start_year", "name_words")


def read_analysis(
    path: Path, controls: Sequence[str], covariates: Sequence[str], cluster: str | None, ledger: Ledger
) -> tuple[pd.DataFrame, bool]:
    """The usable rows, with the columns that we know or the settings name; and whether they are simulated."""
    named = [*controls, *covariates, *filter(None, [cluster])]
    frame = read_table(
        path,
        dict.fromkeys(["y", "c", "d", *named]),
        ["z", "z_net", "district", "judge", "defendant", "data_source", *_KNOWN],
    )
    if "z" not in frame and "judge" not in frame:
        raise InputError(f"{path} has no column 'z'. Add the instrument, or a column 'judge' to build it from.")
    columns = Columns(group="district" if "district" in frame else None, cluster=cluster, controls=controls)
    table, reasons = clean_table(frame, columns, None if "z" in frame else "judge", str(path))
    numeric = [name for name in dict.fromkeys([*_KNOWN, *covariates]) if name in frame]
    for name, column in parse_numbers(frame[numeric], str(path)).items():
        if column.notna().any():
            table[name] = column.array
    if "judge" in frame:
        table["judge"] = identifiers(frame["judge"]).array
    if "z_net" in frame:
        table["z_net"] = parse_numbers(frame[["z_net"]], str(path))["z_net"].array
        reasons = reasons.mask((reasons == "").to_numpy() & ~np.isfinite(table["z_net"].to_numpy()), "missing z_net")
    elif "judge" in frame:
        net = net_rates(table, "d", "judge", columns.group)
        if net.any() or "z" not in frame:  # beside another instrument, a lone judge in each district is only a label
            table["z_net"] = net
    if "defendant" in frame:  # it may hold names, which must go no further
        codes = pd.factorize(identifiers(frame["defendant"]))[0]
        table["defendant"] = pd.Series(codes, dtype="Int64").mask(codes < 0).array
    _check_known_columns(table.drop(columns=["y", "c", "d", "z", "z_net"], errors="ignore"), covariates, path)
    table = ledger.keep(table.assign(file=path.name, row=table.index), "Complete rows", "rows", reasons)
    validate(table, columns, str(path))
    simulated = "data_source" in frame and bool(as_text(frame["data_source"]).eq("simulated").any())
    first = ["y", "c", "d", "z"]
    return table[[*first, *table.columns.difference([*first, "file", "row"], sort=False)]], simulated


def _check_known_columns(table: pd.DataFrame, covariates: Sequence[str], path: Path) -> None:
    """A column with one of the codebook's names must hold what the codebook says."""
    for name in table.columns.intersection([*TABLES["analysis"].columns, *covariates]):
        kind, values = "flag" if name in covariates else COLUMNS[name].kind, table[name].dropna()
        if (kind == "text") != (values.dtype == "str"):
            raise InputError(f"{path}, column '{name}': the workflow uses that name for a {kind} column. Rename it.")
        if kind != "text":
            low, high = (0, 1) if kind == "flag" else COLUMNS[name].limits or (0, 10**9)
            if (bad := ~values.between(low, high) | np.isinf(values) | ((values % 1 != 0) & (kind != "number"))).any():
                expected = (
                    "0 or 1" if kind == "flag" else f"a {'whole ' * (kind == 'integer')}number from {low:g} to {high:g}"
                )
                raise InputError(
                    f"{path}, column '{name}', rows {first_few(values.index[bad])}: must be {expected}. Correct or "
                    "rename it."
                )
