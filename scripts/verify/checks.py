"""The checks that coverage is measured on: every vector, and a random slice."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

RANDOM_SEEDS = range(1, 97)
RANDOM_FIELDS = 4


@dataclass(frozen=True)
class Check:
    name: str
    arguments: tuple[str, ...]  # of osdsim


def listed_runs(osdsim: Path, *flags: str) -> list[tuple[str, str]]:
    """The chip and the vector of each run of the conformance suite."""
    command = [str(osdsim), "conformance", "--suite", "vectors", "--list", *flags]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    return [(chip, path) for chip, _, path in (line.partition("\t") for line in lines)]


def random_check(seed: int, fields: int = RANDOM_FIELDS) -> Check:
    flags = ("--seed", str(seed), "--fields", str(fields), "--no-shrink", "--one-thread")
    return Check(f"random seed {seed}", ("random", *flags))


def suite(osdsim: Path, seeds: range = RANDOM_SEEDS, fields: int = RANDOM_FIELDS) -> list[Check]:
    return [random_check(seed, fields) for seed in seeds] + [
        Check(f"{path} {chip}", ("run", path, "--chip", chip, "--one-thread"))
        for chip, path in listed_runs(osdsim)
    ]
