"""From what a rule declares to its Snakemake params: the command, the job, and what reruns it."""

import json
import os
import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

from javert.io.folders import digest, file_digest
from javert.options import Options
from javert.pipeline.code import code_digest
from javert.pipeline.plan import Plan, filled
from javert.pipeline.source import stamp
from javert.resources import PACKAGE, ROOT

# Holds a link to this package alone, so that a conda environment finds it and keeps its own libraries.
_LINKED = Path(".snakemake/javert/package")


def job_environment(uses_conda: bool) -> dict[str, str]:
    """What a job needs to import this very copy of the package."""
    if uses_conda:
        _LINKED.mkdir(parents=True, exist_ok=True)
        if (link := _LINKED / PACKAGE.name).resolve() != PACKAGE:
            link.unlink(missing_ok=True)
            with suppress(FileExistsError):  # a job on a cluster got there first
                link.symlink_to(PACKAGE)
        return {"PYTHONPATH": str(_LINKED.resolve())}
    if PACKAGE.parent == ROOT / "src":  # a checkout runs its own code, installed or not
        return {"PYTHONPATH": os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))}
    return {}


@dataclass(frozen=True)
class Step:
    """A rule's work: `run` in src/javert/steps/NAME.py. It can read only the settings and profile keys named here."""

    plan: Plan
    name: str
    settings: Sequence[str] = ()
    profile: Sequence[str] = ()  # keys, which may hold wildcards
    raw_table: str | None = None  # the raw table whose files the step reads
    extra: Mapping[str, Any] = field(default_factory=dict)
    package_files: Sequence[str | Path] = ()  # files that it reads, other than code
    simulates: bool = False  # it makes its own data, whatever the run's are

    @property
    def _source(self) -> str:
        return "" if self.simulates else self.plan.source_id

    @property
    def _values(self) -> dict[str, Any]:
        return {name: getattr(self.plan.settings, name) for name in self.settings}

    def uses(self, wildcards: Any) -> dict[str, Any]:
        """Snakemake reruns the rule when any of this changes."""
        plan, keys = self.plan, [filled(key, wildcards) for key in self.profile]
        sections = [attrgetter(key)(plan.profile) for key in keys]
        # The list of offences counts by its content, not its path.
        data = [one.model_dump(exclude={"offences"}) if hasattr(one, "model_dump") else one for one in sections]
        if "filters" in keys:
            data.append(plan.offences_digest())
        data += [file_digest(PACKAGE / name) for name in self.package_files]
        if self.raw_table and plan.source.kind != "simulation":
            data.append(stamp([*plan.raw(self.raw_table)(wildcards), *plan.source.tables.get("lookups", [])]))
        return {
            **self._values,
            "source": self._source,
            "code": code_digest("javert.pipeline.job", f"javert.steps.{self.name}"),
            "data": digest((data, self.extra)),
        }

    def job(self, wildcards: Any, input: Any, output: Any) -> str:
        """What `Job` is built from."""

        def paths(files: Any) -> dict[str, list[str]]:
            return {name: [str(one)] if isinstance(one, str) else list(map(str, one)) for name, one in files.items()}

        description = {
            "rule": self.name,
            "source": self._source,
            "data_source": "simulated" if self.simulates else self.plan.data_source,
            "settings": self._values,
            "extra": self.extra,
            "wildcards": dict(wildcards.items()),
            "input": paths(input),
            "output": paths(output),
            "profile": [filled(key, wildcards) for key in self.profile],
            "profile_path": str(self.plan.profile_path),
            "without_sentences": self.plan.source.without_sentences,
        }
        # `snakemake --report` puts this inside a script, which a user's "</script>" would end.
        return json.dumps(description).replace("<", r"\u003c")


class Steps:
    """`step` in the rules. Its other keywords are the fields of `Step`."""

    def __init__(self, plan: Plan, uses_conda: bool) -> None:
        self._plan, self.uses_conda = plan, uses_conda
        self.environment = job_environment(uses_conda)
        variables = [f"{name}={shlex.quote(value)}" for name, value in self.environment.items()]
        python = "python" if uses_conda else shlex.quote(sys.executable)
        self._command = " ".join([*variables, python, "-P -m javert.steps"])

    def __call__(
        self, name: str, *settings: str | type[Options], profile: Sequence[str] = (), **declared: Any
    ) -> dict[str, Callable[..., Any]]:
        """`settings` are single settings, or whole groups of them."""
        groups = [one for one in settings if not isinstance(one, str)]
        names = [one for one in settings if isinstance(one, str)]
        names += [setting for group in groups for setting in group.settings()]
        keys = [*profile, *(key for group in groups for key in group.profile_keys().values())]
        step = Step(self._plan, name, names, keys, **declared)
        # Snakemake does not track a param that takes the outputs, so a moved environment reruns nothing.
        return {"uses": step.uses, "job": step.job, "command": lambda wildcards, output: self._command}
