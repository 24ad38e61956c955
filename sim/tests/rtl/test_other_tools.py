"""The RTL under Icarus with four states, under CXXRTL, and the proofs."""

import subprocess

import pytest
from support import BUILD, CHIPS, ROOT, make

from verify.mutants import core_files

pytestmark = pytest.mark.toolchain

# Sync, a VPS line, a read and the first dots of text, in as few lines as can hold them.
TOUR = """\
option random-font 1
video pal
video vps B1 04 A0 00 00 00 00 00 C3 76 3F 41 FF
send A0 00 B0 20 C0 23 F1 0B
send 80 00 91 41 C2 7E FF 43
on lc74794 lc74776 wait dav
on lc74794 lc74776 timing read 16
on lc74794 lc74776 read 2
on lc74794 lc74776 expect read C3 76
wait until 22 lines
watch 6 lines
send D1 02
wait 2 lines
expect rises CHA > 0
"""


def planted(tmp_path, name, right, wrong):
    """The core's files, with one of them changed."""
    files = [ROOT / path for path in core_files()]
    original = next(path for path in files if path.name == name)
    assert right in original.read_text()
    (tmp_path / name).write_text(original.read_text().replace(right, wrong))
    return [tmp_path / name if path == original else path for path in files]


def built(name):
    path = BUILD / name
    make(path.relative_to(ROOT) if path.is_relative_to(ROOT) else path)
    return path


def test_cxxrtl_agrees(osdsim, vector):
    """So the benchmark times a simulation that works."""
    osdsim("run", vector(TOUR), "--dut", built("cxxrtl/core.so"))


def test_icarus_agrees_with_no_x_and_sees_a_missing_reset(osdsim, vector, tmp_path):
    bench = built("icarus/core.vvp")
    for chip in CHIPS:
        osdsim("run", vector(TOUR), "--chip", chip, "--dut", bench)

    files = planted(tmp_path, "osd_judge.v", "{present_o, tip_q} <= 2'b00;", "tip_q <= 1'b0;")
    files += [ROOT / "sim/dut/osd_bench.v", ROOT / "sim/dut/icarus/osd_icarus.v"]
    subprocess.run(["iverilog", "-g2012", "-o", tmp_path / "bad.vvp", *files], check=True)
    (tmp_path / "osdsim.vpi").symlink_to(bench.with_name("osdsim.vpi"))
    assert "X or Z" in osdsim("run", vector("reset"), "--dut", "bad.vvp", status=1).stderr


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("vram", ("osd_cells.v", "column_o != 5'd23", "column_o != 5'd24")),
        ("decoder", ("osd_serial.v", "rst_i || cs_i", "rst_i")),
        ("i2c", ("slicer_i2c.v", "called || state_q == WRITE;", "called || state_q[1];")),
    ],
)
def test_a_property_is_proved_and_fails_on_a_fault(tmp_path, name, fault):
    command = [ROOT / "scripts/formal/prove", ROOT / f"rtl/formal/{name}.v", tmp_path]
    sound = subprocess.run([*command, *core_files()], cwd=ROOT, capture_output=True, text=True)
    assert sound.stdout.startswith("PASS"), sound.stderr
    broken = subprocess.run([*command, *planted(tmp_path, *fault)], capture_output=True, text=True)
    assert broken.returncode == 1
    assert "Assert failed" in broken.stderr
