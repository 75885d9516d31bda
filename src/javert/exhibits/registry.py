"""Every exhibit. The rules, the report and the docs' map all follow this list."""

from javert.exhibits.own_list import OWN
from javert.exhibits.paper_list import PAPERS

EXHIBITS = {exhibit.name: exhibit for exhibit in (*PAPERS, *OWN)}
# The picture on the report's first screen.
OPENING = "figure_S19"
# How the report groups the exhibits.
QUESTIONS = {
    "effects": "What is the effect?",
    "model": "Can the model be trusted?",
    "judges": "Is the instrument valid?",
    "censoring": "Does the follow-up matter?",
    "measurement": "Do other samples and measures agree?",
    "data": "Who is in the data?",
}
# What an exhibit can need, as the reason given when it is skipped.
NEEDS = {
    "covariates": "covariate columns (male, public_defender, theft, red_handed, or those the covariates setting names)",
    "c": "the follow-up of every row, which an event flag does not give",
    "judge": "the column judge",
    "start_year": "the column start_year",
    "processing_days": "the column processing_days",
    "defendant": "the column defendant",
    "name_words": "the column name_words",
    "extracts": "court extracts, not only an analysis table",
    "name_matches": "court extracts whose people are matched by name",
    "measurements": "court extracts with names to match or texts to classify",
    "derived_class": "court extracts, and a profile that tells letters and executions by filters.derived_class",
    "later_sample": "period.later_sample_from in the profile",
    "placebo": "placebo_draws above 0",
    "rehearsal": "rehearsal_draws above 0",
}
