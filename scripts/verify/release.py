"""Holds a release's core and today's to today's model, and so to each other, on every clock."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from verify.checks import Check, suite

RANDOM_SEEDS = range(1, 11)
RANDOM_FIELDS = 18  # six for each chip


def agreed_clocks(osdsim: Path, check: Check, design: Path) -> int:
    """0 for a failure, which is printed."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        flags = ["--dut", str(design), "--json", str(report), "--traces", str(design.parent)]
        done = subprocess.run([osdsim, *check.arguments, *flags], capture_output=True, text=True)
        if done.returncode:
            print(f"FAIL {design}: {check.name}\n{done.stdout}{done.stderr}", flush=True)
            return 0
        return int(json.loads(report.read_text())["clocks"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("osdsim", type=Path)
    parser.add_argument("designs", type=Path, nargs="+", help="plug-ins")
    options = parser.parse_args()

    checks = suite(options.osdsim, RANDOM_SEEDS, RANDOM_FIELDS)
    status = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for design in options.designs:
            runs = [pool.submit(agreed_clocks, options.osdsim, check, design) for check in checks]
            clocks = [run.result() for run in runs]
            passed = sum(map(bool, clocks))
            print(
                f"{design}: {passed} of {len(runs)} runs agree, {sum(clocks):,} clocks", flush=True
            )
            status |= passed < len(runs)
    return status


if __name__ == "__main__":
    sys.exit(main())
