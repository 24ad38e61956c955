"""What users stored or built on the first release still works: docs/architecture.md."""

import json
import lzma
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import OSDSIM, ROOT, make

KEPT = Path(__file__).parent / "1.0.0"


def unpack(name, folder):
    if (KEPT / name).exists():
        return shutil.copy(KEPT / name, folder)
    (folder / name).write_bytes(lzma.decompress((KEPT / f"{name}.xz").read_bytes()))
    return folder / name


def output(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def holds(new, old):
    """Later releases may add keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_a_vector_with_its_font_and_video_gives_the_same_report(osdsim, tmp_path):
    for name in ("overlay.vec", "font.txt", "video.mv"):
        unpack(name, tmp_path)
    osdsim("run", "overlay.vec", "--font", "font.txt", "--video", "video.mv", "--json", "new.json")
    new = json.loads((tmp_path / "new.json").read_text())
    assert holds(new, json.loads((KEPT / "report.json").read_text())), new


@pytest.mark.parametrize("name", ["font.txt", "font.mcm", "font.png", "font.hex"])
def test_a_font_opens_whole(osdsim, tmp_path, name):
    def words(path):
        return [line for line in path.read_text().splitlines() if not line.startswith("//")]

    osdsim("font", "convert", unpack(name, tmp_path), "new.hex")
    assert words(tmp_path / "new.hex") == words(unpack("font.hex", tmp_path))


@pytest.mark.toolchain
def test_a_program_builds_against_the_installed_library(tmp_path):
    make(f"--old-file={os.path.relpath(OSDSIM, ROOT)}", "install", f"PREFIX={tmp_path}")
    search = os.environ | {"PKG_CONFIG_PATH": f"{tmp_path}/lib/pkgconfig"}
    flags = output("pkg-config", "--cflags", "--libs", "lc747xx", env=search).split()
    output("cc", "-std=c11", "-Wall", "-Werror", KEPT / "program.c", *flags, "-o", tmp_path / "a")
    # The characters' 2,850 and 2,870 mV of the datasheets, to the nearest code.
    line = "{}: 480 rows, cell 048, word 3 0022, video 0, {} mV in cell 1 0 0, line 20, sync 0, "
    assert output(tmp_path / "a").splitlines() == [
        line.format("lc74794", 2856) + "reset 0000, F5 is 12",
        line.format("lc74776", 2856) + "reset 0000, F5 is 12",
        line.format("lc74787", 2868) + "reset 0000, F5 is 8",
        "RAMERS: chips 7, command 4, bit 10, width 1",
    ]


@pytest.mark.toolchain
def test_a_users_board_builds_from_our_list_of_files(tmp_path):
    sources = ("-f", "rtl/lc747xx.f", KEPT / "board.v")
    lenient = ("-Wno-fatal", "-Wno-lint", "--no-timing", "-Werror-PINMISSING")
    output("verilator", "--lint-only", *lenient, "--top-module", "board", *sources, cwd=ROOT)
    output("iverilog", "-g2012", "-s", "board", "-o", tmp_path / "a", *sources, cwd=ROOT)
    # The pedestals of the 1.0 V option, 1,640 and 1,570 mV, to the nearest code.
    assert output("vvp", tmp_path / "a", cwd=ROOT).split() == [
        *["1572"] * 4,
        *["1644"] * 2,
    ]
