"""What the reader should know of how this court's data were read."""

from pathlib import Path

from javert.config import Settings
from javert.pipeline.source import Source
from javert.profile import Profile
from javert.profile.load import literal_settings


def how_read(profile: Profile, source: Source) -> list[str]:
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
    if (clock := profile.recidivism.clock_starts) != "final_date":
        notes.append(
            f"Time runs from {clock}, not from the final ruling. If the treatment moves that date, or an event can "
            "come before the treatment is decided, the estimates hold that too."
        )
    if not (profile.filters.random_distribution or profile.filters.other_distribution):
        notes.append("Nothing in the profile shows that judges are assigned at random; the estimates assume it.")
    return notes


def profile_warnings(profile: Profile, source: Source, settings: Settings) -> list[str]:
    if source.kind == "analysis":
        return []
    found = []
    if settings.reading == "literal":
        literal = literal_settings(profile)
        if kept := [name for name, value in literal.items() if getattr(settings, name) != value]:
            found.append(f"The reading is not wholly literal, since these settings are also given: {', '.join(kept)}.")
    reads_clauses = profile.appeals and profile.appeals.reads_clauses
    if "appeal" in profile.texts and settings.appeal_reading == "outcome" and not reads_clauses:
        found.append(
            "The profile has no appeals.clauses, so any reversal sets D = 1 - T, whoever won. Let it say "
            "`extends: brazil` to read who won, or set appeal_reading=flip."
        )
    return found


def describe_source(source: Source, profile: Profile, settings: Settings) -> str:
    literally = ", with the method as printed (reading=literal)" if settings.reading == "literal" else ""
    if source.kind == "simulation":
        design = f"scale {settings.scale:g}, seed {settings.simulation_seed}, effect: {settings.effect}"
        return f"the simulated court ({design}){literally}"
    if source.kind == "extracts":
        folder = Path(source.path).resolve().name
        return f"the court extracts in the folder {folder}, read with the profile {profile.name}{literally}"
    return f"the analysis table {Path(source.path).name}"
