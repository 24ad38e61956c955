"""Runs the C unit tests, which `make test` has built."""

import subprocess

import pytest
from support import BUILD, ROOT

UNITS = sorted(
    str(path.relative_to(ROOT).with_suffix("")) for path in ROOT.glob("*/tests/**/unit_*.c")
)


@pytest.mark.parametrize("unit", UNITS)
def test_unit(unit):
    done = subprocess.run([BUILD / "unit" / unit], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
