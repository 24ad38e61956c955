"""Code asks what a chip has, never which it is: docs/contributing.md."""

import json
import re

from support import ROOT

SOURCES = {".c", ".h", ".cpp", ".v", ".sv", ".svh", ".py", ".mk", ".core", ""}
MOST_FILES = 6


def test_few_source_files_name_a_chip(osdsim):
    """Comments count, and so do short forms such as is_87 and C794."""
    chips = [chip["name"] for chip in json.loads(osdsim("chips").stdout)["chips"]]
    forms = [rf"{c[2:]}|\bc{c[-3:]}\b|\b(is|of)_{c[-2:]}\b" for c in chips]
    names = re.compile("|".join(forms).encode(), re.IGNORECASE)
    paths = [ROOT / "Makefile", *ROOT.glob("*.core")]
    paths += [p for top in ("cmodel", "rtl", "scripts", "sim") for p in (ROOT / top).rglob("*")]
    naming = sorted(
        str(path.relative_to(ROOT))
        for path in paths
        if path.is_file()
        and path.suffix in SOURCES
        and path.stem not in chips
        and not {"tests", "boards"} & set(path.relative_to(ROOT).parts)
        and names.search(path.read_bytes())
    )
    assert {"cmodel/chips.c", "rtl/osd_pkg.sv"} <= set(naming)
    assert len(naming) <= MOST_FILES, naming
