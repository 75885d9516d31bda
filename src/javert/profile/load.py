"""Finding a profile, and reading it over those that it extends."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from javert.errors import InputError, first_few
from javert.profile.schema import Profile
from javert.resources import CONFIG
from javert.settings import Settings, load_settings, read_yaml, validated

COURTS = CONFIG / "courts"
# These choose the profile, so it cannot set them.
_NOT_A_PROFILES = ("raw", "analysis", "profile")


def find_profile(name: str | None, folder: Path | None = None, relative_to: Path = Path()) -> Path:
    """A shipped profile or a path. With neither, the one in `folder`, else São Paulo's."""
    if not name:
        return (_profile_in(folder) if folder and folder.is_dir() else None) or COURTS / "sao_paulo.yaml"
    for path in (relative_to / Path(name).expanduser(), COURTS / f"{name}.yaml"):
        if path.is_file():
            return path
    shipped = ", ".join(sorted(path.stem for path in COURTS.glob("*.yaml")))
    raise InputError(f"No profile '{name}'. Give the path of a YAML file, or one of: {shipped}.")


def _profile_in(folder: Path) -> Path | None:
    """profile.yaml, however it is spelt. A profile under another name must not be passed over in silence."""
    files = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".yaml", ".yml") and path.is_file())
    named = [path for path in files if path.stem.lower() == "profile"]
    if len(named) > 1:
        raise InputError(f"{folder} has two profiles, {first_few(path.name for path in named)}. Keep one.")
    if named:
        return named[0]
    for path in files:
        if not path.name.startswith((".", "_")) and _looks_like_a_profile(path):
            raise InputError(
                f"{path} looks like a court's profile. Rename it profile.yaml or name it as the profile to use it; "
                "start its name with _ to leave it out."
            )
    return None


def _looks_like_a_profile(path: Path) -> bool:
    try:
        return not {"extends", "period"}.isdisjoint(read_yaml(path))
    except InputError:
        return False


def load_profile(path: Path) -> Profile:
    profile = validated(Profile, _inherited(path, ()), f"Profile {path}")
    if barred := [name for name in _NOT_A_PROFILES if name in profile.settings]:
        raise InputError(f"Profile {path}: settings cannot hold {first_few(barred)}. Give it with --config.")
    load_settings(profile.settings, f"Profile {path}, settings")
    return profile


def settings_for(profile: Profile, config: Mapping[str, Any]) -> Settings:
    """The defaults, under the profile's settings, under the command line's."""
    return load_settings(profile.settings | dict(config))


def _inherited(path: Path, seen: tuple[Path, ...]) -> dict[str, Any]:
    """A profile over the one it extends: keys replace the parent's, but layouts go before them."""
    if path.resolve() in seen:
        raise InputError(f"Profile {path} extends itself. Remove the loop.")
    own = read_yaml(path)
    if isinstance(own.get("filters"), dict) and own["filters"].get("offences"):
        own["filters"]["offences"] = str(path.parent / str(own["filters"]["offences"]))
    merged: dict[str, Any] = {}
    if parent := own.pop("extends", None):
        merged = _inherited(find_profile(str(parent), relative_to=path.parent), (*seen, path.resolve()))
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            if key == "files" and isinstance(value.get("layouts"), list):
                value = value | {"layouts": value["layouts"] + merged[key].get("layouts", [])}
            value = merged[key] | value
        merged[key] = value
    # `filters: null` switches a whole inherited section off.
    return {key: value for key, value in merged.items() if value is not None or key not in Profile.model_fields}
