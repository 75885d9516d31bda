"""The plan of a run: settings, data, targets, and what each rule depends on."""

import json
from collections.abc import Callable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

from javert.errors import InputError, first_few
from javert.exhibits.registry import EXHIBITS, NEEDS, Exhibit
from javert.io.folders import file_digest
from javert.pipeline.code import code_digest, digest
from javert.pipeline.source import covariates, find_source, stamp
from javert.resources import PACKAGE
from javert.settings import load_settings

_MOST_MB = 12_000


def ledger(rule: str) -> dict[str, str]:
    """The outputs in which a rule accounts for its rows."""
    return {"dropped": f"intermediate/dropped/{rule}.parquet", "flow": f"intermediate/flow/{rule}.json"}


def needs(megabytes: int = 1000, minutes: int = 10, per_input_mb: float = 0) -> dict[str, Callable[..., int]]:
    """Resources to ask a scheduler for. They grow with the inputs, and double on each retry.

    The rates are for Parquet. Raw text is many times larger for the same rows, hence the ceiling.
    """

    def memory(wildcards: Any, input: Any, attempt: int) -> int:
        return int(min(megabytes + per_input_mb * input.size_mb, _MOST_MB) * 2 ** (attempt - 1))

    def runtime(wildcards: Any, input: Any, attempt: int) -> int:
        return int((minutes + input.size_mb / 50) * 2 ** (attempt - 1))

    return {"mem_mb": memory, "runtime": runtime}


class Plan:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.settings = settings = load_settings(config)
        self.source, self._profile_path, self.profile = find_source(settings)
        self.data_source = "simulated" if self.source.simulated else "supplied"
        named = [*settings.controls, *settings.covariates, *filter(None, [settings.cluster])]
        if absent := [name for name in named if name not in self.source.columns]:
            raise InputError(
                f"The analysis table has no column {first_few(absent)}, which the settings name. "
                f"It has: {', '.join(self.source.columns)}."
            )
        self._offences()
        self._check_flags()
        self.covariates = covariates(settings, self.source)
        self.has_extracts = self.source.kind != "analysis"
        self.has_appeals = self.has_extracts and self.profile.files.has_appeals
        have = {
            *self.source.columns,
            *["covariates"] * bool(self.covariates),
            *["extracts"] * self.has_extracts,
        }
        have |= {"placebo"} if settings.placebo_draws else set()
        self.skipped = {
            name: f"It needs {NEEDS[lacking[0]]}."
            for name, exhibit in EXHIBITS.items()
            if (lacking := [need for need in exhibit.needs if need not in have])
        }
        self.exhibits = [exhibit for name, exhibit in EXHIBITS.items() if name not in self.skipped]
        # Files made for another source are stale, whether or not this run would make them again.
        self.source_id = digest((self.source.kind, self.source.path, self.data_source, sorted(self.source.tables)))

    def raw(self, table: str) -> Callable[[Any], list[str]]:
        """A table's raw files. `table` may hold wildcards."""
        return lambda wildcards: self.source.tables.get(self._named(table, wildcards), [])

    def shards(self, pattern: str) -> list[str]:
        return [pattern.replace("{shard}", str(shard)) for shard in range(self.settings.shards)]

    def reads(self, wildcards: Any) -> dict[str, str]:
        return dict(self._exhibit(wildcards).reads)

    def draws(self, wildcards: Any) -> list[str]:
        bootstrapped = self.settings.bootstrap and wildcards.variant in self.settings.bootstrapped
        return (
            self.shards(f"intermediate/shards/bootstrap_{wildcards.variant}/{{shard}}.parquet") if bootstrapped else []
        )

    def ledgers(self) -> list[str]:
        """The rules that drop rows, in the order of the sample flow."""
        if not self.has_extracts:
            return ["import_analysis"]
        rules = (
            "read_cases read_movements filter_cases read_sentences read_appeals assign_treatment read_parties "
            "find_defendants build_pairs restrict_sample"
        )
        return [rule for rule in rules.split() if rule != "read_appeals" or self.has_appeals]

    def classifier_results(self, *names: str) -> dict[str, str]:
        kinds = ["sentence"] * self.has_extracts + ["appeal"] * self.has_appeals
        return {f"{kind}_{name}": f"output/classifiers/{kind}_{name}.csv" for kind in kinds for name in names}

    def manifest(self) -> dict[str, Any]:
        profile = self.profile.model_dump(mode="json", include={"name", "period"})
        sections = self.profile.model_dump(exclude={"filters": {"offences"}})
        return {
            "data": self.describe()["description"],
            "inputs": sorted({path for paths in self.source.tables.values() for path in paths}),
            "court": profile | {"digest": digest((sections, file_digest(self._offences())))},
        }

    @staticmethod
    def _named(key: str, wildcards: Any) -> str:
        names = dict(wildcards.items())
        return key.format(**names)

    @staticmethod
    def _exhibit(wildcards: Any) -> Exhibit:
        return EXHIBITS[wildcards.exhibit]

    def step(self, rule: str, settings: str = "", profile: str = "", raw: str = "", **extra: Any) -> dict[str, Any]:
        """A rule's params. `uses` reruns it when its settings, profile keys, raw files or code change."""
        values = {name: getattr(self.settings, name) for name in settings.split()}
        # The simulator and the Monte Carlo owe nothing to the data in use.
        own = rule in ("simulate_court", "run_monte_carlo", "summarise_monte_carlo")
        source, data_source = ("", "simulated") if own else (self.source_id, self.data_source)

        def keys(wildcards: Any) -> list[str]:
            return self._named(profile, wildcards).split()

        def uses(wildcards: Any) -> dict[str, Any]:
            modules = ["javert.pipeline.job", f"javert.steps.{rule}"]
            parts: list[Any] = [reduce(getattr, key.split("."), self.profile) for key in keys(wildcards)]
            parts = [part.model_dump(exclude={"offences"}) if hasattr(part, "model_dump") else part for part in parts]
            if "filters" in keys(wildcards):
                parts.append(file_digest(self._offences()))
            if rule in ("draw_figure", "write_table"):
                modules.append(f"javert.exhibits.{self._exhibit(wildcards).module}")
            parts += [file_digest(PACKAGE / name) for name in extra.get("package_files", [])]
            if raw and self.source.kind != "simulation":
                parts.append(stamp(self.raw(raw)(wildcards)))
            return {**values, "source": source, "code": code_digest(*modules), "data": digest((parts, extra))}

        def job(wildcards: Any, input: Any, output: Any) -> str:
            def paths(files: Any) -> dict[str, list[str]]:
                return {
                    name: [str(one)] if isinstance(one, str) else list(map(str, one)) for name, one in files.items()
                }

            return json.dumps(
                {
                    **{
                        "rule": rule,
                        "source": source,
                        "data_source": data_source,
                        "settings": values,
                        "extra": extra,
                    },
                    **{"wildcards": dict(wildcards.items()), "input": paths(input), "output": paths(output)},
                    **{"profile": keys(wildcards), "profile_path": str(self._profile_path)},
                }
            )

        return {"uses": uses, "job": job}

    def _check_flags(self) -> None:
        """A misspelt flag would silently match nothing."""
        known = {rule.name for rule in self.profile.appeals.rules} | {
            "split_verdict",
            "other_extinction",
            "no_ruling_found",
        }
        known |= {ground.name for ground in self.profile.sentences.grounds if ground.label in ("guilty", "acquitted")}
        for name in ("drop_flags", "unpunished_appeal_flags", "unchanged_appeal_flags"):
            if unknown := [flag for flag in getattr(self.settings, name) if flag not in known]:
                raise InputError(
                    f"{name}: the profile has no flag {first_few(unknown)}. It has: {', '.join(sorted(known))}."
                )

    def _offences(self) -> Path:
        if not (path := Path(self.profile.filters.offences)).is_file():
            raise InputError(f"The profile's list of offences, {path}, does not exist.")
        return path

    def describe(self) -> dict[str, Any]:
        """The data in use, for the report and the manifest."""
        source, settings = self.source, self.settings
        if source.kind == "simulation":
            what = (
                f"the simulated court (scale {settings.scale:g}, seed {settings.simulation_seed}, effect: "
                f"{settings.effect})"
            )
        elif source.kind == "extracts":
            what = (
                f"the court extracts in the folder {Path(source.path).resolve().name}, read with the profile "
                f"{self.profile.name}"
            )
        else:
            what = f"the analysis table {Path(source.path).name}"
        return {"description": what, "notes": source.notes, "skipped": self.skipped}
