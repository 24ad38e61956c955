"""`make fpga-report`: cells, RAM and Fmax over five placements, held against their limits."""

import sys

from . import flow
from .tools import CLOCK_MHZ, Failure, chips, main, traits

SEEDS = range(1, 6)
MOST_CELLS, MOST_CELLS_WITH_SLICER = 1800, 3500
LEAST_MHZ = 1.2 * CLOCK_MHZ


def misses(chip: str, runs: list[flow.Routed]) -> list[str]:
    found = [f"{chip}: {run.mhz:.2f} MHz < {LEAST_MHZ:.1f}" for run in runs if run.mhz < LEAST_MHZ]
    most = MOST_CELLS_WITH_SLICER if traits(chip).slicer else MOST_CELLS
    if runs[0].cells > most:
        found.append(f"{chip}: {runs[0].cells} cells > {most}")
    return found


def job() -> None:
    rows = ["| Chip | Logic cells | Block RAMs | Fmax, MHz, seeds 1 to 5 | Least margin |"]
    rows.append("|---|---|---|---|---|")
    missed = []
    for chip in chips(sys.argv[1]):
        netlist = flow.synthesise(chip, {})
        runs = [flow.route(chip, netlist, 0, seed) for seed in SEEDS]
        speeds = ", ".join(f"{run.mhz:.1f}" for run in runs)
        margin = 100 * (min(run.mhz for run in runs) / CLOCK_MHZ - 1)
        rows.append(
            f"| {chip.upper()} | {runs[0].cells:,} | {runs[0].rams} | {speeds} | {margin:.0f} % |"
        )
        missed += misses(chip, runs)
    print("\n".join(rows))
    if missed:
        raise Failure("\n".join(missed))


if __name__ == "__main__":
    main(job)
