"""Finding a profile, and reading it over those that it extends."""

from pathlib import Path
from typing import Any

from javert.errors import InputError
from javert.profile.files import Files
from javert.profile.study import Filters, Movements, Parties, Period
from javert.profile.texts import Appeals, Sentences
from javert.resources import CONFIG
from javert.settings import Strict, read_yaml, validated

COURTS = CONFIG / "courts"


class Profile(Strict):
    name: str
    period: Period
    files: Files
    filters: Filters
    movements: Movements
    parties: Parties
    sentences: Sentences
    appeals: Appeals


def find_profile(name: str | None, folder: Path | None = None, relative_to: Path = Path()) -> Path:
    """A shipped profile or a path. With neither, `folder`'s profile.yaml, else São Paulo's."""
    if not name:
        return folder / "profile.yaml" if folder and (folder / "profile.yaml").is_file() else COURTS / "sao_paulo.yaml"
    for path in (relative_to / Path(name).expanduser(), COURTS / f"{name}.yaml"):
        if path.is_file():
            return path
    shipped = ", ".join(sorted(path.stem for path in COURTS.glob("*.yaml")))
    raise InputError(f"No profile '{name}'. Give the path of a YAML file, or one of: {shipped}.")


def load_profile(path: Path) -> Profile:
    return validated(Profile, _inherited(path, ()), f"Profile {path}")


def _inherited(path: Path, seen: tuple[Path, ...]) -> dict[str, Any]:
    """A profile over the one it extends: keys replace the parent's, but layouts go before them."""
    if path.resolve() in seen:
        raise InputError(f"Profile {path} extends itself. Remove the loop.")
    own = read_yaml(path)
    if isinstance(own.get("filters"), dict) and "offences" in own["filters"]:
        own["filters"]["offences"] = str(path.parent / str(own["filters"]["offences"]))
    if not (parent := own.pop("extends", None)):
        return own
    merged = _inherited(find_profile(str(parent), relative_to=path.parent), (*seen, path.resolve()))
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            if key == "files" and isinstance(value.get("layouts"), list):
                value = value | {"layouts": value["layouts"] + merged[key].get("layouts", [])}
            value = merged[key] | value
        merged[key] = value
    return merged
