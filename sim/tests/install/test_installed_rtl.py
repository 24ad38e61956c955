"""A user's bench takes the chips from an installed copy, with nothing but the file list."""

import os
import re
import shutil
import subprocess
import textwrap
from pathlib import Path

import pytest
from support import OSDSIM, ROOT, make

pytestmark = pytest.mark.toolchain
BENCH = Path(__file__).with_name("bench.sv")


@pytest.fixture(scope="module")
def share(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    make(f"--old-file={os.path.relpath(OSDSIM, ROOT)}", "install", f"PREFIX={prefix}")
    return prefix / "share/lc747xx"


def trimmed(rows):
    return textwrap.dedent("\n".join(row.rstrip() for row in rows)).strip("\n")


@pytest.mark.parametrize(
    "build, run",
    [
        ("iverilog -g2012 -s bench", "vvp -n a.out"),
        ("verilator --binary --top-module bench", "obj_dir/Vbench"),
    ],
    ids=["icarus", "verilator"],
)
def test_a_users_bench_shows_text(share, tmp_path, monkeypatch, build, run):
    monkeypatch.delenv("MAKEFLAGS", raising=False)  # of `make test-slow`

    def call(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
        return done.stdout

    shutil.copy(BENCH, tmp_path)
    call(*build.split(), "-f", share / "rtl/lc747xx.f", BENCH.name)
    shown = [row for row in call(*run.split()).splitlines() if "$finish" not in row]

    rom = (ROOT / "rtl/font/default.hex").read_text().split()
    bits = ["".join(f"{int(rom[256 * row + c], 16):012b}" for c in b"Hi") for row in range(18)]
    assert trimmed(shown) == trimmed(row.replace("0", " ").replace("1", "#") for row in bits)


def test_the_list_and_the_fusesoc_core_name_the_installed_files(share):
    in_core = re.findall(r"- (rtl/\S+)", (share / "lc747xx.core").read_text())
    listed = (share / "rtl/lc747xx.f").read_text().splitlines()
    assert listed == [str(share / name) for name in in_core]
    assert all(Path(path).is_file() for path in listed)
