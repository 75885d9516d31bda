"""Writing a simulated court to a folder: extracts, labels and the truth."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from javert.errors import InputError, first_few
from javert.estimator.model.calendar import YEAR, month_ends
from javert.estimator.model.tables import tidy
from javert.estimator.specification import QUANTILES
from javert.io.folders import data_files, file_digest
from javert.io.write import atomic, write_text
from javert.link.names import normalise_names
from javert.profile import find_profile, load_profile
from javert.settings import Simulation
from javert.synthetic import records
from javert.synthetic.decisions import LABEL_OF, WITHOUT_VERDICT
from javert.synthetic.design import Design
from javert.synthetic.scrapers import SCRAPERS, ScrapedFiles
from javert.synthetic.truth import EFFECTS

MARKER = "SIMULATED.txt"
_LABELS = {"sentence": 325, "appeal": 500}


class _Folder:
    """Appends frames to files, all of which appear only at the end."""

    def __init__(self, folder: Path, stack: ExitStack) -> None:
        self._folder, self._stack = folder, stack
        self.files: dict[str, Any] = {}

    def add(self, frames: ScrapedFiles) -> None:
        for name, frame in frames.items():
            table = pa.Table.from_pandas(frame, preserve_index=False) if name.endswith(".parquet") else None
            if first := name not in self.files:
                path = self._stack.enter_context(atomic(self._folder / name))
                self.files[name] = self._stack.enter_context(
                    path.open("w", encoding="utf-8", newline="")
                    if table is None
                    else pq.ParquetWriter(path, table.schema, compression="zstd")
                )
            file = self.files[name]
            if table is not None:
                file.write_table(table)
            elif name.endswith(".jsonl"):
                frame.to_json(file, orient="records", lines=True, force_ascii=False)
            else:
                frame.to_csv(
                    file,
                    sep="\t" if name.endswith(".tsv") else ",",
                    index=False,
                    header=first,
                    lineterminator="\n",
                )


def simulate(folder: Path, scale: float, seed: int = 0, effect: str = Simulation.effect, layout: str = "tjsp") -> None:
    """Write the court. An earlier simulation in the folder is replaced; any other data, or edits, stop it."""
    earlier = _earlier_files(folder)
    scraper, profile_path = SCRAPERS[layout], find_profile(SCRAPERS[layout].profile)
    period = load_profile(profile_path).period
    assert period.first_start is not None  # every simulated layout has a profile with one
    design = Design(
        EFFECTS[effect], scale, (period.follow_up_end - period.first_start).days, scraper.appeals is not None
    )
    court = records.Court(design, pd.Timestamp(period.first_start), seed)
    rng = np.random.default_rng([seed, 3])
    with ExitStack() as stack:
        out, candidates = _Folder(folder, stack), []
        for cases, pairs in court.first_instance():
            scraped_twice = pd.concat([cases, cases.iloc[::100]], ignore_index=True)
            out.add(
                scraper.first_instance(scraped_twice, records.parties(cases, pairs, rng), records.movements(cases, rng))
            )
            numbers = cases["number"].array.take(pairs["case"].to_numpy())
            people = {
                "case_number": numbers,
                "name": normalise_names(pairs["name"]).array,
                "person": pairs["person"].array,
                # For a later case outside the study: an offence, or one of the design's NO_OFFENCE.
                "later_kind": pairs["kind"].array if "kind" in pairs else "",
            }
            out.add({"truth/people.parquet": pd.DataFrame(people)})
            for rows in court.sentences(cases, pairs):
                out.add(scraper.sentences(rows))
                if "appeal" in rows:
                    rows = rows[(rows["number"] != "") & ~rows["kind"].isin(list(WITHOUT_VERDICT))]
                    candidates.append(rows.drop_duplicates("number").sample(frac=1, random_state=rng).head(400))
        out.add(_labels("sentence", pd.concat(candidates), "kind", rng))
        if scraper.appeals:
            appeals = court.appeals()
            out.add(
                scraper.appeals(appeals) | _labels("appeal", appeals[appeals["session"] == "Julgado"], "appeal", rng)
            )
        out.add(_truth(court))
        written = list(out.files) if scraper.profile == "sao_paulo" else [*out.files, "profile.yaml"]
        about = (
            f"SIMULATED COURT (scale {scale:g}, seed {seed}, effect {effect}, layout {layout}).\n"
            "Every case, person and number here is made up. None of it is the paper's data.\n\n"
        )
        write_text(about + "".join(f"{name}\n" for name in sorted({*written, *earlier})), folder / MARKER)
    for name in earlier.difference(written):
        (folder / name).unlink()
    if "profile.yaml" in written:
        write_text(profile_path.read_text(encoding="utf-8"), folder / "profile.yaml")
    write_text(about + "".join(f"{name}\t{file_digest(folder / name)}\n" for name in sorted(written)), folder / MARKER)


def _earlier_files(folder: Path) -> set[str]:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a new or empty folder.")
    marker = folder / MARKER
    # A line names a file, and then its digest if the simulation finished.
    lines = marker.read_text(encoding="utf-8").splitlines() if marker.is_file() else []
    ours = {name: digest for name, _, digest in (line.partition("\t") for line in lines)}
    present = [*data_files(folder), *folder.glob("profile.yaml"), *folder.glob("truth/[!.]*")]
    names = {path.relative_to(folder).as_posix() for path in present}
    if foreign := sorted(names.difference(ours)):
        raise InputError(
            f"{folder} holds files that were not simulated ({first_few(foreign)}). Choose an empty folder."
        )
    if edited := sorted(name for name in names if ours[name] and ours[name] != file_digest(folder / name)):
        raise InputError(f"{folder} holds simulated files that have been edited ({first_few(edited)}). Choose another.")
    return names


def _labels(name: str, rows: pd.DataFrame, kind: str, rng: np.random.Generator) -> ScrapedFiles:
    """Draw the texts to label, spread as evenly as possible over the years in which the cases started."""
    rows = rows.sample(frac=1, random_state=rng)
    rows = rows.iloc[
        np.argsort(rows.groupby(rows["started"].dt.year).cumcount().to_numpy(), kind="stable")[: _LABELS[name]]
    ]
    table = pd.DataFrame({"id": rows["number"], "text": rows["text"], "label": rows[kind].replace(LABEL_OF)})
    return {f"{name}_labels.csv": table.sort_values("id")}


def _truth(court: records.Court) -> ScrapedFiles:
    truth, v = court.design.truth, np.linspace(0, 1, 101).round(2)
    by_y = pd.MultiIndex.from_product([YEAR * np.arange(1, 11), v], names=["y", "v"]).to_frame(index=False)
    by_tau = pd.MultiIndex.from_product([QUANTILES, v], names=["tau", "v"]).to_frame(index=False)
    rows = court.pairs.join(court.cases.drop(columns="name"), on="case")
    pairs = rows[["number", "person", "v", "propensity", "t", "d", "y_star", "fate", "kind", "appeal"]].assign(
        name=normalise_names(rows["name"]), c=court.design.days - rows["final"]
    )
    return {
        "truth/dmte.csv": by_y.assign(
            dmtr_0=truth.dmtr(0, by_y["y"], by_y["v"]),
            dmtr_1=truth.dmtr(1, by_y["y"], by_y["v"]),
            dmte=truth.dmte(by_y["y"], by_y["v"]),
        ),
        "truth/qmte.csv": by_tau.assign(qmte=truth.qmte(by_tau["tau"], by_tau["v"])),
        "truth/rmte.csv": tidy({"y": month_ends(120), "v": v[::5]}, rmte=truth.rmte(month_ends(120), v[::5])),
        "truth/pairs.parquet": pairs.rename(columns={"number": "case_number", "kind": "sentence"}),
    }
