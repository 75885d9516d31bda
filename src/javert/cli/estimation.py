"""javert estimate."""

from pathlib import Path
from typing import Any

import click

from javert.cli import options
from javert.cli.options import PATH, Real, numbers
from javert.errors import InputError
from javert.io.write import refuse_overwrite, write_csv

_WRITTEN = "dmtr dmte qmtr qmte rmte bands constancy group_dmte group_qmte group_rmte first_stage support"
# The tables that only some options write, with the header by which ours are told from a user's own.
_OPTIONAL = {
    "mte": "v,estimate,lower,upper",
    "dependence": "direction,effect,at,v,lower,upper,refuted",
    "relaxation": "relaxation,effect,at,v,lower,upper,refuted",
    "breakdown": "y,breakdown,least_tenable",
    "conditional": "y,c,v,dmtr_0,dmtr_1,dmte",
    "always_observed": "selection,y,v,lower,upper,share,refuted",
    "placebo": "effect,at,v,actual,median,lower,upper,draws,slope,placebo_slope,p_value",
    "comparisons": "method,effect,at,estimate,se,n,bandwidth,plug_in_bandwidth,note",
}


def _remove_earlier_tables(out: Path) -> None:
    """An earlier estimate's bounds would pass for this one's."""
    for name, header in _OPTIONAL.items():
        if (path := out / f"{name}.csv").is_file() and (out / "info.json").is_file():
            with path.open(encoding="utf-8", errors="replace") as file:
                ours = file.readline(200).strip() in (header, f"{header},data_source")
            if ours:
                path.unlink()


@click.command()
@click.argument("file", type=PATH)
@click.option("--out", type=PATH, required=True, help="Folder for the results.")
@click.option("--outcome", default="y", help="Column with min(time to event, follow-up).")
@click.option("--censoring", default="c", help="Column with the follow-up.")
@click.option("--treatment", default="d", help="Column with the treatment, 0 or 1.")
@click.option("--instrument", default="z", help="Column with the instrument.")
@click.option("--judge", help="Build the instrument as this column's leave-one-out treatment rate.")
@click.option("--group", help="Column for fixed effects.")
@click.option("--cluster", help="Column of bootstrap clusters.  [default: the group, else the row]")
@click.option("--controls", default="", help="Further regressors, as A,B.")
@click.option(
    "--spec",
    type=click.Choice(["paper", "series", "robust"]),
    help="robust is recommended.  [default: paper, with robust beside it in the summary]",
)
@click.option("--link", type=click.Choice(["logit", "identity"]), help="Overrides --spec.")
@click.option(
    "--degree", type=click.IntRange(1, 5), help="Of the polynomial in the propensity score; overrides --spec."
)
@click.option("--rows", type=click.Choice(["all", "at_risk"]), help="Rows fitted at each duration; overrides --spec.")
@click.option("--grid", callback=numbers, help="Durations, as 365,730.")
@click.option("--v", callback=numbers, help="Resistances, as 0.3,0.5.")
@click.option("--quantiles", callback=numbers, help="Quantiles, as 0.1,0.25.")
@click.option("--bootstrap", type=click.IntRange(0), default=399, help="Draws; 0 for none.")
@click.option("--level", type=Real(0, 1, min_open=True, max_open=True), default=0.9, help="Of the intervals.")
@click.option("--bounds", is_flag=True, help="Also write the bounds that relax random censoring.")
@click.option("--relaxations", callback=numbers, help="Values of B for the bounds, as 0.05,0.1; implies --bounds.")
@click.option(
    "--mte",
    is_flag=True,
    help="Also write the unrestricted MTE; refused if the data contradict its assumption.",
)
@click.option("--placebo", type=click.IntRange(0), default=0, help="Also write the placebo, with this many draws.")
@click.option("--comparisons", is_flag=True, help="Also write 2SLS and IV quantile regression.")
@options.seed
@options.jobs
def estimate(
    file: Path,
    out: Path,
    controls: str,
    bounds: bool,
    relaxations: list[float] | None,
    mte: bool,
    placebo: int,
    comparisons: bool,
    **settings: Any,
) -> None:
    """Estimate DMTE, QMTE and RMTE from any table."""
    from javert import api
    from javert.io.read import read_table

    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give a folder as --out.")
    for name in [*_WRITTEN.split(), *_OPTIONAL]:
        refuse_overwrite(out / f"{name}.csv", file)
    refuse_overwrite(out / "info.json", file)
    extra = [name.strip() for name in controls.split(",") if name.strip()]
    roles = [
        "outcome",
        "censoring",
        "treatment",
        "judge" if settings["judge"] else "instrument",
        "group",
        "cluster",
    ]
    frame = read_table(file, dict.fromkeys([*filter(None, map(settings.get, roles)), *extra]), ["data_source"])
    frame.attrs["source"] = str(file)
    result = api.estimate(frame, controls=extra, progress=True, **settings)
    _remove_earlier_tables(out)
    result.save(out)
    click.echo(f"{result.summary()}\n\nWrote the tables to {out}.")

    def write(tables: dict[str, Any]) -> None:
        for name, table in tables.items():
            write_csv(
                table.assign(data_source="simulated") if result.info["simulated"] else table,
                out / f"{name}.csv",
            )

    if bounds or relaxations:
        write(vars(result.bounds(relaxations or ())))
    if placebo:
        write({"placebo": result.placebo(placebo)})
    if comparisons:
        write({"comparisons": result.comparisons()})
    if mte:
        write({"mte": result.mte()})
