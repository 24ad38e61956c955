"""The checks that coverage and mutation are measured on: every vector, and a random slice."""

import re
from dataclasses import dataclass
from pathlib import Path

RANDOM_SEEDS = range(1, 97)
RANDOM_FIELDS = 4


@dataclass(frozen=True)
class Check:
    name: str
    arguments: tuple[str, ...]  # of osdsim
    words: frozenset[str] = frozenset()  # in a vector's comments and clauses


def words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[a-z][a-z0-9]{2,}", text.lower()))


def random_check(seed: int, fields: int = RANDOM_FIELDS) -> Check:
    flags = ("--seed", str(seed), "--fields", str(fields), "--no-shrink", "--one-thread")
    return Check(f"random seed {seed}", ("random", *flags))


def suite(seeds: range = RANDOM_SEEDS, fields: int = RANDOM_FIELDS) -> list[Check]:
    checks = [random_check(seed, fields) for seed in seeds]
    for path in sorted(set(Path("vectors").rglob("*.vec")) - set(Path("vectors/fpga").iterdir())):
        named = re.search(r"^chip (.*)", path.read_text(), re.MULTILINE)
        for chip in re.findall(r"lc\d+", named[1]) if named else [""]:
            arguments = ("run", str(path), *(("--chip", chip) if chip else ()), "--one-thread")
            checks.append(
                Check(f"{path} {chip}", arguments, words_in(f"{path} {path.read_text()}"))
            )
    return checks
