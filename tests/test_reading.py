"""`reading=literal` undoes each departure from the printed method."""

import re

from javert.config import LITERAL, load_settings
from javert.pipeline.plan import Plan
from javert.profile import find_profile, load_profile, settings_for
from javert.resources import ROOT


def test_it_sets_exactly_what_the_manual_lists_and_each_is_a_change():
    section = (ROOT / "docs/choices.md").read_text().partition("## The literal reading")[2]
    assert set(re.findall(r"`(\w+)=", section.partition("| setting")[2])) == set(LITERAL)
    ours, literal = load_settings(), Plan({"reading": "literal"}).settings
    assert {name for name, value in literal if value != getattr(ours, name)} == {*LITERAL, "reading"}


def test_a_setting_given_beside_it_wins_and_the_run_says_so():
    plan = Plan({"reading": "literal", "leave_out": "case"})
    assert (plan.settings.leave_out, plan.settings.appeal_reading) == ("case", "flip")
    assert plan.warnings == ["The reading is not wholly literal, since these settings are also given: leave_out."]
    assert "reading=literal" in plan.description
    assert "y_new_offences" not in plan.source.columns


def test_it_overrules_a_profile_unless_the_profile_asks_for_it():
    profile = load_profile(find_profile("wisconsin"))
    own = profile.settings["min_follow_up_days"]
    literal = settings_for(profile, {"reading": "literal"})
    assert own > 0
    assert (literal.min_follow_up_days, literal.offences) == (0, None)
    asking = profile.model_copy(update={"settings": profile.settings | {"reading": "literal"}})
    assert (settings_for(asking, {}).min_follow_up_days, settings_for(asking, {}).leave_out) == (own, "pair")
    assert settings_for(asking, {"reading": "ours"}).leave_out == "case"
