"""A court's profile: all that is particular to its files, vocabularies, law and dates."""

from javert.profile.files import FIELDS, Files, Layout
from javert.profile.load import COURTS, Profile, find_profile, load_profile
from javert.profile.study import Filters, Movements, Parties, Period
from javert.profile.texts import AppealRule, Appeals, Ground, Sentences

__all__ = [
    "COURTS",
    "FIELDS",
    "AppealRule",
    "Appeals",
    "Files",
    "Filters",
    "Ground",
    "Layout",
    "Movements",
    "Parties",
    "Period",
    "Profile",
    "Sentences",
    "find_profile",
    "load_profile",
]
