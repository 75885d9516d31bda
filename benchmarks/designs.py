"""How often `robust` is right, warned of, refused or silently wrong, on random designs with a known truth.

    python -m benchmarks.designs [--designs 200] [--first-seed 0] [--seeds 3,17] [--follows-cell 0.5]

Each design gets 16 samples, and up to 80 while its verdict is close. That can miss a fault just over the limit;
`--samples 48 --most 240` misses fewer. A rehearsal costs as much as a round of samples, so it is run on every eighth
design, and on those that would be silently wrong without it. `--rehearse-every 1` rehearses them all.
`--follows-cell` breaks an assumption: the effect then varies with a cell's rate of treatment.
"""

import argparse
import gc
from collections import Counter
from dataclasses import asdict, replace
from functools import partial
from multiprocessing import Pool

import pandas as pd

import javert
from benchmarks.random_designs import StudyDesign, draw_design
from benchmarks.scoring import FACTS, REHEARSAL_WARNING, VERDICTS, Score, claims_of_bias, rehearsal_warns, score


def scored(seed: int, given: argparse.Namespace) -> Score:
    # Without this, Python's collector keeps walking over all that numba and pandas have loaded.
    gc.collect()
    gc.freeze()
    design = draw_design(seed, given.follows_cell)
    found = score(design, javert.estimate, seed, given.samples, given.most)
    if found.refused or (found.verdict() != "silently wrong" and seed % given.rehearse_every):
        return found
    added = [REHEARSAL_WARNING] if rehearsal_warns(design, javert.estimate, seed) else []
    return replace(found, warnings=(*found.warnings, *added), is_rehearsed=True)


def describe(design: StudyDesign, found: Score) -> str:
    usual = asdict(StudyDesign())
    changes = {name: value for name, value in asdict(design).items() if value != usual[name]}
    parts = [found.verdict(), f"{found.quantity} {found.bias:+.3f} (s.d. {found.sd:.3f}, {found.samples} samples)"]
    parts += [f"{name} covers {share:.0%}" for name, share in found.too_short.items()]
    parts += [f"no answer for {name}" for name in found.unanswered]
    return f"{'; '.join(parts)} {list(found.warnings)} {changes}"


def verdict_table(traps: list[str], scores: list[Score]) -> pd.DataFrame:
    counts = {trap: Counter[str]() for trap in sorted(traps)}
    for trap, found in zip(traps, scores, strict=True):
        counts[trap][found.verdict()] += 1
    counts["all"] = Counter(found.verdict() for found in scores)
    counts["all, without the rehearsal"] = Counter(found.verdict(rehearsed=False) for found in scores)
    return pd.DataFrame({verdict: {row: own[verdict] for row, own in counts.items()} for verdict in VERDICTS})


def coverage_table(traps: list[str], scores: list[Score]) -> pd.DataFrame:
    coverage = pd.DataFrame([found.first_coverage for found in scores], index=traps)
    table = coverage.groupby(level=0).mean()
    table.loc["all"] = coverage.mean()
    return 100 * table


def share(holds: list[bool]) -> str:
    return f"{sum(holds)} of {len(holds)} ({sum(holds) / max(len(holds), 1):.1%})"


def print_warnings(sound: list[Score]) -> None:
    codes = [set(found.warnings) - {REHEARSAL_WARNING} for found in sound]
    rehearsals = [REHEARSAL_WARNING in found.warnings for found in sound if found.is_rehearsed]
    print("\nSound designs")
    print(f"  with any warning: {share([bool(own) for own in codes])}")
    print(f"  with a warning that claims a bias: {share([bool(claims_of_bias(own)) for own in codes])}")
    print(f"  with one of {sorted(FACTS)}: {share([bool(own & FACTS) for own in codes])}")
    print(f"  by warning: {dict(Counter(code for own in codes for code in own).most_common())}")
    print(f"  whose rehearsal, not counted above, warns: {share(rehearsals)}")
    print(f"  that mostly say they show no curve: {share([found.no_curve for found in sound])}")
    print(f"  that mostly leave a quantity blank: {share([bool(found.unanswered) for found in sound])}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--designs", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=lambda text: [int(seed) for seed in text.split(",")], help="only these designs")
    parser.add_argument("--samples", type=int, default=16, help="in the first round; later ones have half")
    parser.add_argument("--most", type=int, default=80, help="samples of a design whose verdict stays close")
    parser.add_argument("--rehearse-every", type=int, default=8)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--follows-cell", type=float, default=0, help="share of a cell's shock that is in its effect")
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    seeds = given.seeds or range(given.first_seed, given.first_seed + given.designs)
    traps, scores = [], []
    with Pool(given.jobs) as pool:
        for seed, found in zip(seeds, pool.imap(partial(scored, given=given), seeds), strict=True):
            design = draw_design(seed, given.follows_cell)
            traps.append(design.trap)
            scores.append(found)
            print(f"{seed}: {describe(design, found)}", flush=True)
    print(f"\nVerdicts, by trap\n{verdict_table(traps, scores).to_string()}")
    silent = [seed for seed, found in zip(seeds, scores, strict=True) if found.verdict() == "silently wrong"]
    print(f"silently wrong: {len(silent) / len(scores):.1%}, seeds {','.join(map(str, silent)) or 'none'}")
    print("\nMean coverage of the 90% intervals, in %. For `constancy`, how often a flat curve is not rejected.")
    print(coverage_table(traps, scores).to_string(float_format="{:.1f}".format, na_rep=""))
    print_warnings([found for found in scores if found.verdict() == "right"])


if __name__ == "__main__":
    main()
