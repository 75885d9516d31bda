"""The plan of a run: settings, data, targets, and what each rule depends on."""

import json
from collections.abc import Callable, Mapping
from functools import reduce
from pathlib import Path
from typing import Any

from javert.errors import InputError
from javert.exhibits.registry import EXHIBITS, NEEDS, Exhibit
from javert.io.folders import file_digest
from javert.io.schemas import COVARIATES
from javert.pipeline.code import code_digest, digest
from javert.pipeline.source import Source, find_source, is_papers_court, stamp
from javert.pipeline.usage import check_settings, idle_settings
from javert.profile import Profile
from javert.profile.study import offence_list
from javert.resources import PACKAGE
from javert.settings import Settings

SAMPLE_WARNINGS = "intermediate/sample_warnings.json"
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


def _offence_list(profile: Profile, settings: Settings) -> Path | None:
    path, _ = offence_list(profile.filters, settings.offences)
    if path and not path.is_file():
        raise InputError(f"The list of offences, {path}, does not exist. Give a CSV file, or codigo_penal.")
    return path


def _how_read(profile: Profile, source: Source) -> list[str]:
    """Where this court's data stages differ from the paper's."""
    if source.kind == "analysis":
        return []
    notes, identity = [], profile.identity
    if profile.decisions and not profile.texts:
        notes.append("Decisions are read from coded fields, so no texts, labels or classifiers are used.")
    elif profile.decisions:
        notes.append("Trial decisions are read from coded fields; only appeals are classified from their texts.")
    if identity.match_on == "person_id":
        notes.append("Later cases are found by the court's person id, not by name. People without one are left out.")
    elif identity.must_agree:
        missing = "are left out" if identity.if_missing == "drop" else "are matched on the rest"
        notes.append(
            f"Later cases need a matching name and the same {' and '.join(identity.must_agree)}. "
            f"People who lack such a field {missing}."
        )
    if not (profile.filters.random_distribution or profile.filters.other_distribution):
        notes.append("Nothing in the profile shows that judges are assigned at random; the estimates assume it.")
    return notes


class Plan:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.source, self._profile_path, self.profile, self.settings = find_source(config)
        source, profile, settings = self.source, self.profile, self.settings
        check_settings(settings, source, profile)
        self.data_source = "simulated" if source.simulated else "supplied"
        self.has_extracts = source.kind != "analysis"
        self.is_coded = self.has_extracts and profile.decisions is not None
        self.texts = profile.texts if self.has_extracts else []
        self.has_appeals = "appeal" in self.texts
        self.is_papers_court = is_papers_court(source, profile, settings)
        # Averages reach over all of v, where a logit's own slope would swamp them.
        self.averaged = "robust" if settings.is_logit else "main"
        self.words = profile.words.model_dump()
        self._offences = _offence_list(profile, settings)
        self.covariate_labels = {
            name: label for name, label in profile.covariate_labels.items() if name in source.columns
        }
        self.own_labels = {name: label for name, label in self.covariate_labels.items() if name in profile.covariates}
        self.covariates = settings.covariates or [
            name for name in dict.fromkeys([*self.covariate_labels, *COVARIATES]) if name in source.columns
        ]
        self.notes = [*_how_read(profile, source), *source.notes, *idle_settings(settings, source, profile)]
        self.warnings = list(source.warnings)
        reads_clauses = profile.appeals and profile.appeals.reads_clauses
        if self.has_appeals and settings.appeal_reading == "outcome" and not reads_clauses:
            self.warnings.append(
                "The profile has no appeals.clauses, so any reversal sets D = 1 - T, whoever won. Let it say "
                "`extends: brazil` to read who won, or set appeal_reading=flip."
            )
        have = self._available()
        self.skipped = {
            name: f"It needs {NEEDS[lacking[0]]}."
            for name, exhibit in EXHIBITS.items()
            if (lacking := [need for need in exhibit.needs if need not in have])
        }
        self.exhibits = [exhibit for name, exhibit in EXHIBITS.items() if name not in self.skipped]
        # Files made for another source are stale, whether or not this run would make them again.
        self.source_id = digest((self.source.kind, self.source.path, self.data_source, sorted(self.source.tables)))

    def _available(self) -> set[str]:
        """What the exhibits can need, and this run has."""
        by_name = self.has_extracts and self.profile.identity.match_on == "name"
        has = {
            "covariates": self.covariates,
            "extracts": self.has_extracts,
            "name_matches": by_name,
            "measurements": by_name or self.texts,
            "derived_class": self.has_extracts and self.profile.filters.derived_class,
            "later_sample": self.profile.period.later_sample_from,
            "placebo": self.settings.placebo_draws,
        }
        return {*self.source.columns, *(need for need, met in has.items() if met)}

    def raw(self, table: str) -> Callable[[Any], list[str]]:
        """A table's raw files. `table` may hold wildcards."""
        return lambda wildcards: self.source.tables.get(self._named(table, wildcards), [])

    def shards(self, pattern: str) -> list[str]:
        return [pattern.replace("{shard}", str(shard)) for shard in range(self.settings.shards)]

    def reads(self, wildcards: Any) -> dict[str, str]:
        reads = self._exhibit(wildcards).reads
        return {name: path for name, path in reads.items() if name != "comparison" or self.is_papers_court}

    def draws(self, wildcards: Any) -> list[str]:
        bootstrapped = self.settings.bootstrap and wildcards.variant in ["robust", *self.settings.bootstrapped]
        return (
            self.shards(f"intermediate/shards/bootstrap_{wildcards.variant}/{{shard}}.parquet") if bootstrapped else []
        )

    def ledgers(self) -> list[str]:
        """The rules that drop rows, in the order of the sample flow."""
        if not self.has_extracts:
            return ["import_analysis"]
        rules = ["read_cases", "read_movements"] if "movements" in self.source.tables else ["read_cases"]
        rules += ["filter_cases", "read_decisions" if self.is_coded else "read_sentences"]
        if self.has_appeals:
            rules.append("read_appeals")
        rules.append("code_treatment" if self.is_coded else "assign_treatment")
        return [*rules, "read_parties", "find_defendants", "build_pairs", "restrict_sample"]

    def classifier_results(self, *names: str) -> dict[str, str]:
        return {f"{kind}_{name}": f"output/classifiers/{kind}_{name}.csv" for kind in self.texts for name in names}

    def audit_results(self) -> list[str]:
        """The result files that the report shows beside the exhibits."""
        shown = {
            "comparison": self.is_papers_court,
            "drop_reasons": True,
            "unknown_subjects": self.has_extracts and self._offences,
            "later_cases": self.has_extracts,
            "codes": self.is_coded,
        }
        return [name for name, wanted in shown.items() if wanted]

    def manifest(self) -> dict[str, Any]:
        profile = self.profile.model_dump(mode="json", include={"name", "period"})
        sections = self.profile.model_dump(exclude={"filters": {"offences"}})
        return {
            "data": self.describe()["description"],
            "inputs": sorted({path for paths in self.source.tables.values() for path in paths}),
            "court": profile | {"digest": digest((sections, self._offences_digest()))},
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
                parts.append(self._offences_digest())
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

    def _offences_digest(self) -> str:
        return file_digest(self._offences) if self._offences else ""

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
        return {"description": what, "notes": self.notes, "warnings": self.warnings, "skipped": self.skipped}
