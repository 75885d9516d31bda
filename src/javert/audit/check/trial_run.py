"""Try a profile on a folder: run the data stages in memory, without matching names or classifying texts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

import pandas as pd

from javert.audit.check import layout_fit, rule_fit
from javert.audit.check.finding import Finding, Problem
from javert.classify import coded
from javert.classify.rulings import ONE_COURT, judges_within_districts
from javert.config import Settings
from javert.court.conditions import meets
from javert.court.defendants import Questions, describe_defendants
from javert.court.eligible import Eligible
from javert.court.extracts import distinct_sentences, eligible_decisions, whole
from javert.court.identity import clock_start, pair_keys
from javert.court.inventory import Inventory
from javert.court.parties import is_accused
from javert.court.traits import Charges
from javert.io.ledger import Ledger
from javert.io.lookup import among
from javert.io.values import as_text
from javert.profile import Condition, Decisions, Profile
from javert.profile.conditions import fields_of
from javert.profile.files import OWN
from javert.sample.instrument import build_instrument
from javert.sample.pairs import build_pairs, start_clock
from javert.sample.restrictions import design_warnings, restrict
from javert.settings import InstrumentRule, Restrictions

# The field by which each of the paper's filters drops a case.
_FILTERED = {
    "Decided or on appeal": "status",
    "Penalty up to four years": "subject",
    "Decides guilt": "case_class",
    "Randomly assigned": "distribution",
}


class EmptyError(Exception):
    """A stage has left no rows."""


class TrialRun:
    """`lines` describes the trial run, for the screen. If a step left no rows, `emptied` says which."""

    def __init__(self, inventory: Inventory, profile: Profile, settings: Settings) -> None:
        self._profile, self._settings = profile, settings
        self._covariates = profile.wanted_covariates(dict(settings))
        self._dropped = defaultdict[str, list[pd.Series]](list)
        self._ledger = Ledger(sink=self._note_dropped)
        self._rules: list[str] = []
        self._summary: list[str] = []
        self.findings: list[Finding | Problem] = []
        self.emptied, self.is_emptied_by_settings = "", False
        try:
            self._run(Eligible(inventory, profile, settings.offences, self._ledger))
        except EmptyError:
            self.emptied = self._where_emptied()

    @property
    def lines(self) -> list[str]:
        parts = {"Rows in and out": self._ledger.lines(), "Rules": self._rules, "Result": self._summary}
        return [line for title, lines in parts.items() if lines for line in ("", f"== {title}", *lines)]

    def _note_dropped(self, rows: pd.DataFrame) -> None:
        if (step := rows["step"].iloc[0]) in _FILTERED:
            self._dropped[step].append(rows["case_number"])

    def _where_emptied(self) -> str:
        steps = [step for step in self._ledger.steps.values() if step["rows_in"] and not step["rows_out"]]
        if not steps:
            return "The sample is empty: no decision belongs to an eligible case. Compare the files' case numbers."
        reasons = "; ".join(f"{count:,} {reason}" for reason, count in steps[-1]["reasons"].most_common(3))
        return (
            f"The sample is empty: the step '{steps[-1]['step']}' leaves no {steps[-1]['unit']} ({reasons}). Change "
            "the profile's rule or the setting behind it."
        )

    def _run(self, court: Eligible) -> None:
        profile, ledger = self._profile, self._ledger
        self.findings += layout_fit.case_findings(court.charges, len(court.cases))
        for step, numbers in self._dropped.items():
            values = court.cases.loc[among(court.cases["case_number"], pd.concat(numbers)), _FILTERED[step]]
            values = values.str.replace(r"\d+[/:-]\d+\S*", "", regex=True)  # without dates, few are distinct
            self._rules.append(f"{_FILTERED[step]}, left out at '{step}': {rule_fit.commonest(values)}")
        numbers = _some(court.eligible)["case_number"]
        if not profile.decisions:
            found = sum(map(len, distinct_sentences(court.read("sentences"), numbers, ledger)))
            self._defendants(court, None)
            if not found:
                raise EmptyError
            self._summary.append("The share punished and the sample follow from the texts, which a run classifies.")
            return
        decisions = _some(whole(eligible_decisions(court.read("decisions"), numbers, ledger), "decisions"))
        rulings = self._rulings(court.eligible, decisions, profile.decisions)
        defendants = self._defendants(court, decisions)
        pairs = _some(build_pairs(_some(rulings), defendants.drop(columns="start_date"), ledger))
        self._sample(_some(start_clock(pairs, profile.recidivism.clock_starts, profile.period.follow_up_end, ledger)))

    def _rule(self, key: str, rows: pd.DataFrame, conditions: Sequence[Condition] | None, serious: bool = True) -> None:
        if conditions:
            self._rules += rule_fit.describe_rule(key, rows, conditions)
            self.findings += rule_fit.rule_findings(key, rows, conditions, serious)

    def _rulings(self, cases: pd.DataFrame, rows: pd.DataFrame, section: Decisions) -> pd.DataFrame:
        profile = self._profile
        is_own = any(layout.table == "decisions" and layout.scraper == OWN for layout in profile.files.layouts)
        for position, (stage, coding) in enumerate(section.codings.items()):
            key = f"decisions.{stage}"
            decided = rows[coded.is_decision(rows, coding)]
            self._rule(f"{key}.only", rows, coding.only, is_own)
            self._rule(f"{key}.otherwise", rows, coding.otherwise, is_own)
            self._rule(f"{key}.punished", decided, coding.punished, is_own)
            for reason, conditions in coding.drop.items():
                self._rule(f"{key}.drop ({reason})", decided, conditions, is_own)
            if position == 0 and (punished := meets(decided, coding.punished)).nunique() == 1:
                names = fields_of(coding.punished)
                seen = "; ".join(f"{name}: {rule_fit.commonest(as_text(decided[name]), limit=12)}" for name in names)
                extent = "every" if punished.all() else "no"
                self.findings.append(
                    Problem(f"{key}.punished fits {extent} row, so no effect can be found. Seen: {seen}.")
                )
        rulings = _some(coded.coded_rulings(cases, rows, section, self._ledger))
        rulings = coded.coded_treatment(rulings, profile.period.follow_up_end, self._settings.judge_from, self._ledger)
        if rulings["district"].eq(ONE_COURT).any():
            is_named = any(profile.files.supplies(table, "district") for table in ("cases", "decisions"))
            self.findings.append(Finding("No case has a district, so all are taken as one court's.", is_named))
        return judges_within_districts(rulings) if profile.files.judge_within_district else rulings

    def _defendants(self, court: Eligible, decisions: pd.DataFrame | None) -> pd.DataFrame:
        profile, others = self._profile, Counter[str]()

        def parties(batches: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
            for batch in batches:
                others.update(batch.loc[~is_accused(batch["role"], profile.parties), "role"].value_counts().to_dict())
                yield batch

        questions = Questions.of(lambda key: attrgetter(key)(profile), self._covariates)
        defendants, charges = describe_defendants(
            parties(court.read_attached("parties")), court.cases, court.charges, decisions, questions, self._ledger
        )
        if others:
            roles = ", ".join(f"{role[:50]!r} {count:,}" for role, count in others.most_common(8))
            self._rules.append(f"role, not matched by parties.defendant_role: {roles}")
        self.findings += layout_fit.identity_findings(_some(defendants), profile.identity)
        self._traits(charges, questions)
        if profile.decisions:
            self.findings += rule_fit.co_defendant_findings(charges, next(iter(profile.decisions.codings.values())))
        return defendants

    def _traits(self, charges: Charges, questions: Questions) -> None:
        rules = {f"filters.keep.{name}": one for name, one in questions.filters.keep.items()}
        rules |= {f"filters.drop ({reason})": one for reason, one in questions.filters.drop.items()}
        if later := questions.recidivism.later_cases:
            rules["recidivism.later_cases"] = later
        for key, conditions in rules.items():
            self._rule(key, charges.rows(fields_of(conditions)), conditions)
        for name, covariate in questions.covariates.items():
            if covariate.tests:
                rows = charges.rows(covariate.fields)
                self._rule(f"covariates.{name}", rows[(rows[covariate.fields] != "").all(axis=1)], [covariate])
            elif covariate.number and not covariate.category:
                values = charges.rows(covariate.fields)[covariate.number]
                self.findings += rule_fit.number_findings(f"covariates.{name}", values)

    def _sample(self, pairs: pd.DataFrame) -> None:
        period, settings = self._profile.period, self._settings
        pairs = pairs.assign(c=(pd.Timestamp(period.follow_up_end) - clock_start(pairs)).dt.days)
        rule = InstrumentRule.of(dict(settings))
        instrument = build_instrument(pairs, period.last_start_year, rule, period.follow_up_end)
        pairs = pairs.merge(instrument, on=pair_keys(pairs))
        sample = restrict(pairs, period.last_start_year, Restrictions.of(dict(settings)), self._ledger)
        self.is_emptied_by_settings = sample.empty
        _some(sample)
        judges, districts = sample[["judge", "district"]].nunique()
        rates = sample.groupby("judge")["t"].mean()
        self._summary.append(
            f"The sample: {len(sample):,} case-defendant pairs, {sample['d'].mean():.1%} punished. Districts: "
            f"{districts:,}. Judges: {judges:,}, who punish {rates.min():.0%} to {rates.max():.0%}."
        )
        self._summary += design_warnings(sample)
        if sample["d"].nunique() == 1:
            who = "Everyone" if sample["d"].all() else "Nobody"
            self.findings.append(Problem(f"{who} in the sample is punished. Check the profile's `decisions`."))
        for name in self._covariates:
            values = sample[name]
            if pd.api.types.is_numeric_dtype(values):
                shown = f"mean {values.mean():.3g}, from {values.min():g} to {values.max():g}"
            else:
                shown = rule_fit.commonest(values)
            self._summary.append(f"{name}: {shown}; missing for {values.isna().sum():,}.")


def _some(rows: pd.DataFrame) -> pd.DataFrame:
    if len(rows) == 0:
        raise EmptyError
    return rows
