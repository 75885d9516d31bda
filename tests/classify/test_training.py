import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from javert.classify.labels import read_labels
from javert.classify.model import fit_model
from javert.classify.tasks import TASKS, make_reader
from javert.classify.training import train
from javert.errors import InputError
from javert.settings import Training


def test_the_stored_model_predicts_as_statsmodels_does():
    rng = np.random.default_rng(0)
    counts = rng.poisson(0.7, (300, 3))
    positive = counts @ [1, -1, 0] + rng.logistic(size=300) > 0
    texts = [" x ".join(np.repeat(["a", "b c", "d"], row)) for row in counts]
    model = fit_model(texts, np.where(positive, "yes", "no"), ["a", "b c", "d|e"], ("no", "yes"), 0)
    scaled = counts / (counts + 0.5)
    penalties = model.penalty * np.array([0.1, 1, 1, 1])  # the intercept bears a tenth
    reference = sm.Logit(positive, sm.add_constant(scaled)).fit_regularized(alpha=penalties, disp=False).predict()
    np.testing.assert_allclose(
        [model.predict(text)[1] for text in texts], np.maximum(reference, 1 - reference), atol=0.01
    )


@pytest.mark.parametrize("phrases", ["fixed", "learned", "both"])
def test_the_split_is_the_papers(court, profile, phrases):
    task = TASKS["sentences"]
    trained = train(
        read_labels([court / "sentence_labels.csv"], task),
        task,
        make_reader(profile.sentences),
        profile.sentences.phrases,
        Training(phrases=phrases),
    )
    scores = trained.scores(task)
    assert (scores["training"], scores["validation"]) == (216, 109)
    assert scores["accuracy"] > 0.95
    assert np.trace(trained.confusion(task).set_index("actual").to_numpy()) == round(109 * scores["accuracy"])


def test_a_name_is_never_learned(profile):
    rows = pd.DataFrame(
        {
            "text": ["decidiram ZUTANO beltrano", "decidiram Fulano sim"] * 15,
            "label": ["affirmed", "reversed"] * 15,
            "id": "",
        }
    )
    model = train(
        rows, TASKS["appeals"], make_reader(profile.appeals), [], Training(phrases="learned"), names={"beltrano"}
    ).model
    assert set(" ".join(model.phrases).split()) == {"sim"}


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["affirmed"] * 9 + ["reversed"] * 2 + [""] * 9, "only 2 'reversed'"),
        (["Affirmed", "upheld"], "rows 3: unknown label 'upheld'"),
    ],
)
def test_bad_labels(tmp_path, labels, message):
    pd.DataFrame({"id": range(len(labels)), "text": "t", "label": labels}).to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(InputError, match=message):
        read_labels([tmp_path / "a.csv"], TASKS["appeals"])


def held_out(javert, tmp_path, path):
    """Train on the even rows, which the patterns were written from, and classify the odd ones."""
    table = pd.read_csv(path, keep_default_na=False)
    table.iloc[::2].to_csv(tmp_path / "labels.csv")
    assert (
        javert("classify", path.stem, path, "--labels", tmp_path / "labels.csv", "--out", tmp_path / "out.csv")[0] == 0
    )
    found = pd.read_csv(tmp_path / "out.csv")
    assert list(found) == ["id", "label", "probability", "decided_by", "flags"]
    assert found["id"].equals(table["id"])
    return table.assign(found=found["label"], by=found["decided_by"]).iloc[1::2].query("label != ''")


def test_real_sentences(javert, tmp_path, real):
    rows = held_out(javert, tmp_path, real / "sentences.csv")
    # The source labels some extinctions "acquitted". They are told apart without our rules: they word no verdict.
    verdict = rows["text"].str.contains(r"(?i)procedente|absolv|conden(?:o|ar)\b") | ~rows["text"].str.contains(
        "(?i)extint"
    )
    # It also labels a few texts that stop in mid-sentence, before their ruling.
    cut = rows["found"].isna()
    assert cut.sum() <= 4
    assert not rows["text"][cut].str.contains(r"(?i)julgo|condeno|absolvo").any()
    assert (verdict & ~cut).sum() > 100
    assert (rows["found"] == rows["label"])[verdict & ~cut].all()
    assert rows["by"][~verdict].str.startswith("rule:").all()


def test_real_appeals(javert, tmp_path, real):
    rows = held_out(javert, tmp_path, real / "appeals.csv")
    assert len(rows) > 400
    assert (rows["found"] == rows["label"]).mean() >= 0.962


def test_labels_that_the_rules_decide_still_train_a_model(profile):
    texts = {"affirmed": "Deram parcial provimento.", "reversed": "Extingue-se a punibilidade."}
    rows = pd.DataFrame({"id": range(10), "label": [*texts] * 5, "text": [*texts.values()] * 5})
    trained = train(rows, TASKS["appeals"], make_reader(profile.appeals), profile.appeals.phrases, Training())
    assert trained.scores(TASKS["appeals"])["accuracy"] == 1
