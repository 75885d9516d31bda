"""How often `robust` is right, warned of, refused or silently wrong, on random designs with a known truth.

    python -m benchmarks.designs [--designs 200] [--first-seed 0] [--follows-cell 0.5]

Each design gets 30 samples, and up to 120 if its verdict is close. Its first sample is rehearsed.
`--follows-cell` breaks an assumption: the effect then varies with a cell's rate of treatment.
"""

import argparse
from collections import Counter
from dataclasses import asdict
from multiprocessing import Pool

import javert
from benchmarks.random_designs import StudyDesign, draw_design
from benchmarks.scoring import Score, score
from javert.estimator.diagnostics.rehearsal import REHEARSAL_WARNING

VERDICTS = ("right", "warned of", "refused", "silently wrong")


def scored(numbered: tuple[int, StudyDesign]) -> Score:
    seed, design = numbered
    return score(design, javert.estimate, seed, samples=30, most=120, rehearsal=99)


def describe(design: StudyDesign, found: Score) -> str:
    usual = asdict(StudyDesign())
    changes = {name: value for name, value in asdict(design).items() if value != usual[name]}
    return (
        f"{found.verdict()}; {found.quantity} {found.bias:+.3f} (s.d. {found.sd:.3f}, {found.samples} samples) "
        f"{list(found.warnings)} {changes}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--designs", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--follows-cell", type=float, default=0, help="share of a cell's shock that is in its effect")
    given = parser.parse_args()
    seeds, scores = range(given.first_seed, given.first_seed + given.designs), []
    designs = {seed: draw_design(seed, given.follows_cell) for seed in seeds}
    with Pool(given.jobs) as pool:
        for (seed, design), found in zip(designs.items(), pool.imap(scored, designs.items()), strict=True):
            scores.append(found)
            print(f"{seed}: {describe(design, found)}", flush=True)
    for name, rehearsed in (("with the rehearsal", True), ("without it", False)):
        counts = Counter(found.verdict(rehearsed) for found in scores)
        print(f"{name}: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS))
    sound = [set(found.warnings) for found in scores if found.verdict() == "right"]
    print(f"warnings on the {len(sound)} sound designs: {dict(Counter(code for own in sound for code in own))}")
    # A weak instrument is noisy, which is why its bias passes for small; the warning is then no false alarm.
    for name, others in (("with the rehearsal", set()), ("without it", {REHEARSAL_WARNING})):
        alarms = sum(bool(own - {"weak_instrument"} - others) for own in sound)
        print(f"sound designs with a warning of bias, {name}: {alarms} ({alarms / len(sound):.1%})")
