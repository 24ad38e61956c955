"""Runs the vectors and a random slice on an instrumented build, and reports what no clock reached.

An RTL line that cannot be reached says why in a comment at its `coverage_off`. A model line does so
in an `unreachable:` comment.
"""

import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from verify.checks import Check, random_check, suite

Place = tuple[str, int, str]  # file, line, and what is there
TOGGLE_SEEDS = range(1, 49)  # watching every bit makes the core some twenty times slower


def exercise(build: Path, checks: list[Check]) -> None:
    shutil.rmtree(build / "points", ignore_errors=True)
    (build / "points").mkdir()
    for stale in build.rglob("*.gcda"):
        stale.unlink()
    commands = [[str(build / "osdsim"), *check.arguments] for check in checks]
    commands += [[str(unit)] for unit in build.glob("unit/cmodel/tests/*")]
    environment = os.environ | {"OSDSIM_COVERAGE": str(build / "points")}

    def run(command: list[str]) -> None:
        subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(run, commands))


def rtl_points(build: Path) -> Counter[Place]:
    points: Counter[Place] = Counter()
    for path in (build / "points").iterdir():
        for row in path.read_text().splitlines()[1:]:
            keys, count = row[3:].rsplit("' ", 1)
            point = dict(pair.split("\x02") for pair in keys.split("\x01")[1:])
            if point["f"].startswith("rtl/"):
                points[point["f"], int(point["l"]), point["o"]] += int(count)
    return points


def model_lines(build: Path) -> Counter[Place]:
    lines: Counter[Place] = Counter()
    objects = build / "obj" / "cmodel"
    for notes in [*objects.glob("*.gcno"), *objects.glob("fast/*.gcno")]:
        report = subprocess.run(["gcov", "-jt", str(notes)], check=True, capture_output=True)
        for file in json.loads(report.stdout)["files"]:
            name = os.path.normpath(file["file"])  # fast/ includes ../model.h
            if name.startswith("cmodel/"):
                text = Path(name).read_text().splitlines()
                for line in file["lines"]:
                    source = text[line["line_number"] - 1].strip()
                    if "unreachable:" not in source:
                        lines[name, line["line_number"], source] += line["count"]
    return lines


def summarise(title: str, points: Counter[Place], listing: Path) -> list[str]:
    missed = [f"{file}:{n}: {what}" for (file, n, what), hits in sorted(points.items()) if not hits]
    listing.write_text("".join(f"{line}\n" for line in missed))
    reached = len(points) - len(missed)
    share = reached / len(points)
    print(f"{title}: {reached} of {len(points)}, {share:.1%}; the rest: {listing}", flush=True)
    return missed


def main(build: Path) -> int:
    lines, toggles = build / "lines", build / "toggles"
    exercise(lines, suite(Path(sys.argv[1]) / "lines/osdsim"))
    missed = summarise("RTL lines and branches", rtl_points(lines), build / "rtl-lines.txt")
    missed += summarise("model lines", model_lines(lines), build / "model-lines.txt")
    exercise(toggles, [random_check(seed) for seed in TOGGLE_SEEDS])
    summarise("RTL toggles", rtl_points(toggles), build / "rtl-toggles.txt")
    print(*missed, sep="\n", end="\n" if missed else "")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
