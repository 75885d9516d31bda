import pytest

from javert.classify.labels import read_labels
from javert.classify.tasks import TASKS, classify, make_reader
from javert.classify.training import train
from javert.settings import Readers, Training


@pytest.fixture(scope="session")
def models(court, profile):
    trained = {}
    for kind, task in TASKS.items():
        section = getattr(profile, kind)
        labels = read_labels([court / f"{kind[:-1]}_labels.csv"], task)
        trained[kind] = train(labels, task, make_reader(section), section.phrases, Training()).model
    return trained


@pytest.fixture(scope="session")
def decide(models, profile):
    """The class of one text, by models trained on the simulated court's labels."""

    def call(kind, text, profile=profile, **readings):
        return classify([text], make_reader(getattr(profile, kind), Readers(**readings)), models[kind]).iloc[0]

    return call
