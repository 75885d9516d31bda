"""A setting that cannot work on these data is refused, or reported as having no effect. None is silently ignored."""

from javert.config import LITERAL, Settings, load_settings
from javert.errors import InputError, first_few
from javert.pipeline.source import Source
from javert.profile import Profile
from javert.profile.schema import OFFENCE_DATE
from javert.profile.texts import known_flags
from javert.settings import SETTINGS, LeftOut

_FLAG_SETTINGS = ("drop_flags", "unpunished_appeal_flags", "unchanged_appeal_flags")


def _changed(settings: Settings) -> list[str]:
    defaults = load_settings()
    return [name for name, value in settings if value != getattr(defaults, name)]


def check_settings(settings: Settings, source: Source, profile: Profile) -> None:
    left_out = LeftOut.of(dict(settings)).left_out_column
    named = [*settings.controls, *settings.covariates, *filter(None, [settings.cluster, left_out])]
    named += [name for effect in settings.fixed_effects for name in effect.split(":")]
    if absent := [name for name in named if name not in source.columns]:
        raise InputError(
            f"The analysis table has no column {first_few(absent)}, which the settings name. "
            f"It has: {', '.join(source.columns)}."
        )
    own = profile.covariates if source.kind != "analysis" else {}
    if categories := [name for name in settings.covariates if name in own and own[name].category]:
        raise InputError(f"covariates: {first_few(categories)} is a category. Balance is tested on numbers and flags.")
    allowed = [*settings.controls, *settings.fixed_effects, "district", "none"]
    if unknown := [name for name in settings.interact or () if name not in allowed]:
        raise InputError(f"interact: {first_few(unknown)} is neither one of the controls nor the district.")
    if source.kind == "analysis":
        return
    if of_table := [name for name in _changed(settings) if SETTINGS[name].needs == "table"]:
        raise InputError(f"{', '.join(of_table)}: only a table given as analysis=FILE has columns to choose.")
    key = {"prosecutions": "prosecution_class", "new_offences": "derived_class"}.get(settings.recidivism_classes or "")
    if key and not getattr(profile.filters, key):
        raise InputError(f"recidivism_classes={settings.recidivism_classes} needs filters.{key} in the profile.")
    if not settings.count_earlier_offences and OFFENCE_DATE not in profile.fields:
        raise InputError(f"count_earlier_offences=false needs a field {OFFENCE_DATE} in a layout of the profile.")
    known = known_flags(profile.sentences, profile.appeals)
    for name in set(_FLAG_SETTINGS).intersection(_changed(settings)):
        # A misspelt flag would silently match nothing.
        if profile.texts and (unknown := [flag for flag in getattr(settings, name) if flag not in known]):
            raise InputError(
                f"{name}: the profile has no flag {first_few(unknown)}. It has: {', '.join(sorted(known))}."
            )


def idle_settings(settings: Settings, source: Source, profile: Profile) -> list[str]:
    """A note on each group of settings that were changed, though no step on these data reads them."""
    lacking = {
        "texts": "" if profile.texts else "no text is classified",
        "sentences": "" if "sentence" in profile.texts else "no sentence is classified",
        "appeals": "" if "appeal" in profile.texts else "no appeal is classified",
        "names": "" if profile.identity.match_on == "name" else "people are matched by their id",
    }
    if source.kind == "analysis":
        lacking = dict.fromkeys([*lacking, "extracts"], "the data are an analysis table")
    if source.kind != "simulation":
        lacking["simulation"] = "the data are supplied"
    changed = _changed(settings)
    if settings.reading == "literal":  # do not list the settings that reading=literal changed
        changed = [name for name in changed if name not in LITERAL or getattr(settings, name) != LITERAL[name]]
    return [
        f"No effect here, since {reason}: {', '.join(idle)}."
        for reason in filter(None, dict.fromkeys(lacking.values()))
        if (idle := [name for name in changed if lacking.get(SETTINGS[name].needs) == reason])
    ]
