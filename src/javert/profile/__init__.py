"""A court's profile: all that is particular to its files, vocabularies, law and dates."""

from javert.profile.coding import Coding, Decisions
from javert.profile.conditions import Condition
from javert.profile.covariates import Covariate
from javert.profile.files import FIELDS, Files, Layout
from javert.profile.load import COURTS, find_profile, load_profile, settings_for
from javert.profile.schema import Profile
from javert.profile.study import Filters, Identity, Movements, Parties, Period, Recidivism, Words
from javert.profile.texts import Appeals, Sentences

__all__ = [
    "COURTS",
    "FIELDS",
    "Appeals",
    "Coding",
    "Condition",
    "Covariate",
    "Decisions",
    "Files",
    "Filters",
    "Identity",
    "Layout",
    "Movements",
    "Parties",
    "Period",
    "Profile",
    "Recidivism",
    "Sentences",
    "Words",
    "find_profile",
    "load_profile",
    "settings_for",
]
