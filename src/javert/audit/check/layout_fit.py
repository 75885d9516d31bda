"""Signs that a profile's layouts misread the files, or that its rule for matching people is unreliable."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from javert.audit.check.finding import RARE, Finding
from javert.court.identity import SEPARATOR, match_keys
from javert.court.inventory import Inventory
from javert.court.layouts import spellings
from javert.errors import first_few
from javert.io.read import column_names
from javert.profile import Identity, Profile
from javert.profile.files import OWN, is_date_field, is_of_birth
from javert.profile.sources import columns_of, described

# A birth date is a placeholder if it is shared by this many times the usual number of people.
_CROWD = 10


def layout_findings(inventory: Inventory, profile: Profile) -> Iterator[Finding]:
    counts, used = inventory.counts, [layout for _, layout in inventory.layouts]
    for fault, failed in (+counts.failed).items():
        yield Finding(f"In {failed:,} of {counts.tried[fault]:,} rows, {fault}", failed >= RARE * counts.tried[fault])
    for layout in (one for one in profile.files.layouts if one.scraper == OWN and one.table != "unused"):
        if layout not in used:
            yield Finding(f"No file fits the profile's layout of {layout.table} ({first_few(layout.requires)}).", False)
            continue
        for field, sources in layout.columns.items():
            names = [described([source]) for source in sources]
            if len(names) > 1 and (idle := [name for name in names if not counts.chosen[field, name]]):
                yield Finding(
                    f"The column {first_few(idle)} is never used for {field}: each row takes the first of a list that "
                    f"is filled. To put the columns together, write {{join: [{', '.join(names)}]}}."
                )


def unread_columns(inventory: Inventory) -> Iterator[str]:
    """The columns of the files that the user's own layouts never read."""
    read: dict[Path, set[str]] = {path: set() for path, layout in inventory.layouts if layout.scraper == OWN}
    for path, layout in inventory.layouts:
        names = (name for source in layout.sources for name in columns_of(source))
        read.get(path, set()).update(*map(spellings, names))
    unread = {path: tuple(name for name in column_names(path, used) if name not in used) for path, used in read.items()}
    for columns in dict.fromkeys(filter(None, unread.values())):
        files = first_few((path.name for path in unread if unread[path] == columns), 4)
        yield f"Columns of {files} that the profile never uses: {first_few(columns, 30)}."


def case_findings(charges: pd.DataFrame, cases: int) -> Iterator[Finding]:
    """Report cases whose rows disagree on the district, the judge or the start date."""
    fields = charges[["district", "judge", "start_date"]]
    distinct = fields.mask(fields == "").groupby([charges["case_number"], charges["file"]]).nunique()
    for field, count in (distinct > 1).sum().items():
        if count:
            taken = "the earliest" if field == "start_date" else "that of the last full row"
            yield Finding(
                f"The rows of {count:,} of {cases:,} cases differ in their {field}, and {taken} is used. If different "
                "cases can share a number, give the layout a case_key.",
                count >= RARE * cases,
            )


def identity_findings(defendants: pd.DataFrame, identity: Identity) -> Iterator[Finding]:
    if identity.match_on != "name" or defendants.empty:
        return
    if (single := (~defendants["name"].str.contains(" ")).mean()) > 0.5:
        yield Finding(
            f"{single:.0%} of the defendants' names are a single word, so strangers will match. If the name is in "
            "several columns, write party: {join: [first, last]}."
        )
    for position, field in enumerate(identity.must_agree):
        if is_date_field(field) or is_of_birth(field):
            values = defendants["identity"].str.split(SEPARATOR, regex=False).str[position]
            people = match_keys(defendants).groupby(values[values.str.fullmatch(r"\d{8}")]).nunique()
            for digits, count in people[people >= _CROWD * max(people.median(), 1)].nlargest(3).items():
                day = f"{str(digits)[:4]}-{str(digits)[4:6]}-{str(digits)[6:]}"
                yield Finding(
                    f"{count:,} people of different names have the {field} {day}, which may stand for an unknown one. "
                    f"If so, set identity.unknown to '^{day}$'.",
                    count >= RARE * people.sum(),
                )
