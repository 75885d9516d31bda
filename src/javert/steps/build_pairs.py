from javert.court.covariates import has_male_name
from javert.io.lookup import among
from javert.pipeline.job import Job
from javert.sample.pairs import build_pairs, start_clock


def run(job: Job) -> None:
    of_defendants = [name for name in job.columns("defendants") if name != "start_date"]
    with job.ledger() as ledger:
        pairs = build_pairs(job.load("rulings"), job.load("defendants", of_defendants), ledger)
        pairs = start_clock(pairs, job.profile("recidivism.clock_starts"), job.profile("period.follow_up_end"), ledger)

    own, available = job.extra["own"], job.extra["covariates"]
    if "male" in available and "male" not in own:
        pairs["male"] = has_male_name(pairs["name"], job.settings.male_threshold)
    if "red_handed" in available and "red_handed" not in own:
        caught = job.load("events", may_be_empty=True).query("red_handed == 1")["case_number"]
        pairs["red_handed"] = among(pairs["case_number"], caught).astype(int)
    job.save("pairs", pairs, own)
