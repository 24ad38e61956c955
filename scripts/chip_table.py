"""The model's table of chips, from `osdsim chips`."""

import functools
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Chip:
    glyphs: int
    slicer: str | None  # its port: "3-wire" or "i2c"


@functools.cache
def chip_table(osdsim: Path | str) -> dict[str, Chip]:
    """By name, in the order of their numbers."""
    table = json.loads(subprocess.run([osdsim, "chips"], check=True, capture_output=True).stdout)
    return {chip["name"]: Chip(chip["glyphs"], chip["slicer"]) for chip in table["chips"]}
