"""How often `robust` is right, warned of, refused or silently wrong, on random designs with a known truth.

    python benchmarks/designs.py [DESIGNS] [FIRST_SEED] [JOBS]

Each design gets 40 samples, and up to 200 if its verdict is close. Its first sample is rehearsed.
"""

import sys
from collections import Counter
from dataclasses import asdict
from multiprocessing import Pool

import javert
from javert.estimation.rehearsal import REHEARSAL_WARNING
from javert.synthetic.designs import StudyDesign, draw_design
from javert.synthetic.scoring import Score, score

VERDICTS = ("right", "warned of", "refused", "silently wrong")


def scored(seed: int) -> Score:
    return score(draw_design(seed), javert.estimate, seed, samples=40, most=200, rehearsal=99)


def describe(seed: int, found: Score) -> str:
    usual = asdict(StudyDesign())
    changes = {name: value for name, value in asdict(draw_design(seed)).items() if value != usual[name]}
    return (
        f"{seed}: {found.verdict()}; {found.quantity} {found.bias:+.3f} (s.d. {found.sd:.3f}, {found.samples} samples) "
        f"{list(found.warnings)} {changes}"
    )


if __name__ == "__main__":
    count, first, jobs = (int(given) for given in [*sys.argv[1:], *["200", "0", "2"][len(sys.argv) - 1 :]])
    seeds, scores = range(first, first + count), []
    with Pool(jobs) as pool:
        for seed, found in zip(seeds, pool.imap(scored, seeds), strict=True):
            scores.append(found)
            print(describe(seed, found), flush=True)
    for name, rehearsed in (("with the rehearsal", True), ("without it", False)):
        counts = Counter(found.verdict(rehearsed) for found in scores)
        print(f"{name}: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS))
    sound = [set(found.warnings) for found in scores if found.verdict() == "right"]
    print(f"warnings on the {len(sound)} sound designs: {dict(Counter(code for own in sound for code in own))}")
    # A weak instrument is noisy, which is why its bias passes for small; the warning is then no false alarm.
    for name, others in (("with the rehearsal", set()), ("without it", {REHEARSAL_WARNING})):
        alarms = sum(bool(own - {"weak_instrument"} - others) for own in sound)
        print(f"sound designs with a warning of bias, {name}: {alarms} ({alarms / len(sound):.1%})")
