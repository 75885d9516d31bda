from javert.pipeline.job import Job
from javert.synthetic.simulate import simulate


def run(job: Job) -> None:
    simulate(job.output("cases").parent, job.settings.scale, job.settings.simulation_seed, job.settings.effect)
