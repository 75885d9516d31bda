from javert.court.covariates import has_male_name
from javert.io.lookup import among
from javert.pipeline.job import Job


def run(job: Job) -> None:
    rulings, defendants = (
        job.load("rulings"),
        job.load("defendants", ["case_number", "name", "public_defender"]),
    )
    with job.ledger() as ledger:
        unnamed = ~among(rulings["case_number"], defendants["case_number"])
        rulings = ledger.keep(rulings, "Has a named defendant", "cases", {"no defendant is a named person": unnamed})
        outside = ~among(defendants["case_number"], rulings["case_number"])
        defendants = ledger.keep(
            defendants, "Defendants of the study's cases", "pairs", {"kept only to find later cases": outside}
        )
    pairs = defendants.merge(rulings, on="case_number").sort_values(["case_number", "name"])
    caught = job.load("events", may_be_empty=True).query("red_handed == 1")["case_number"]
    job.save(
        "pairs",
        pairs.assign(male=has_male_name(pairs["name"]), red_handed=among(pairs["case_number"], caught).astype(int)),
    )
