"""The comparison misses nothing, and its report leads to the place."""

import json
import re
import shlex

import pytest
from support import CHIPS

TEXT = 'reset\nsend DD 03 A0 00 B0 20 C0 01\ntext 1 2 "HELLO"\nwait 80 lines\nwait 1 lines\n'


def verdict(tmp_path):
    return json.loads((tmp_path / "out.json").read_text())


@pytest.mark.parametrize(
    ("part", "bits"),
    [("out", range(25)), ("probe", range(64)), ("cell", range(9)), ("registers", range(0, 320, 7))],
)
@pytest.mark.sweep
def test_any_one_bit_on_any_one_clock_is_a_mismatch(osdsim, vector, tmp_path, fault, part, bits):
    path = vector("wait 40000 clocks\n")
    for bit in bits:
        clock = (0, 1, 4095, 4096, 32767, 32768, 39999)[
            bit % 7 if part != "registers" else bit // 7 % 7
        ]
        threads = ["--one-thread"] * (bit % 2)
        flags = (*fault(clock, part, bit), *threads, "--json", "out.json", "--traces", "absent")
        osdsim("run", path, *flags, status=1)
        result = verdict(tmp_path)
        assert (result["pass"], result["mismatches"], result["clocks"]) == (False, 1, clock + 1)
        assert result["vectors"][0]["mismatch"]["signal"]


def test_vram_is_compared_once_more_after_the_last_statement(osdsim, vector, fault):
    done = osdsim("run", vector("wait 10 clocks\n"), *fault(10 + 287, "cell", 0), status=1)
    assert "VRAM row 0 column 10: rtl 254 (0xFE), model 255 (0xFF)" in done.stderr


def test_the_report_gives_the_place_and_reproduces(osdsim, vector, tmp_path, fault):
    osdsim("run", vector(TEXT), "--cvout", "out.mv")
    samples = memoryview((tmp_path / "out.mv").read_bytes()).cast("h")
    first_white = next(clock for clock, level in enumerate(samples) if level > 2600)

    path = vector(TEXT + "read 1\n", "it's a $name.vec")
    done = osdsim("run", path, *fault(first_white, "out", 14), status=1)
    assert done.stderr.startswith(f"{path}:4: mismatch at clock {first_white} ")
    # H's first dot: row 1 starts on line 25 + 18, and the glyph has a margin of one dot.
    assert "field 1, line 44," in done.stderr
    assert "row 1, column 2; dot 1 across, 1 down" in done.stderr
    assert "CHA: rtl 0 (0x0), model 1 (0x1)" in done.stderr
    assert "DD (COMMAND5) 03" in done.stderr
    assert "81 (COMMAND0) 02 90 (COMMAND1) 48 45 4C 4C 4F" in done.stderr
    assert "read:" not in done.stdout  # nothing happens after a mismatch

    command = shlex.split(re.search("reproduce: osdsim (.*)", done.stderr)[1])
    assert osdsim(*command, status=1).stdout == done.stdout


def test_the_tolerant_mode_compares_nothing(osdsim, vector, fault):
    done = osdsim("run", vector(TEXT), *fault(9, "out", 0), "--tolerant", status=1)
    assert done.stdout.startswith("NOTHING CHECKED") and "mismatch" not in done.stderr


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.sweep
def test_a_seeded_random_slice_agrees(osdsim, tmp_path, chip):
    osdsim("random", "--seed", 2026, "--fields", 48, "--chip", chip, "--json", "out.json")
    result = verdict(tmp_path)
    assert result["clocks"] >= 48 * 540000
    assert result["bins_hit"] > 0.7 * result["bins"]


def test_random_runs_repeat_and_depend_on_the_seed(osdsim):
    first, again, other = (osdsim("random", "--seed", n, "--fields", 2).stdout for n in (1, 1, 4))
    assert first == again
    assert first.splitlines()[1:] != other.splitlines()[1:]


def test_a_random_failure_is_shrunk(osdsim, tmp_path, fault):
    flags = fault(300000, "out", 0)
    osdsim("random", "--seed", 7, "--fields", 1, "--save", "short.vec", *flags, status=1)
    assert (tmp_path / "short.vec").read_text() == "chip lc74776\nwait until 300256 clocks\n"


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.sweep
def test_noise_on_every_pin_is_forgotten_after_reset_and_ramers(osdsim, vector, tmp_path, chip):
    screen = (
        "reset\nsend C4 00\nwait 600 us\nsend D1 03 B0 20 C0 27\n"
        'text 3 3 "CLEAN"\nsend 85 00 91 C1\nwait 2.1 fields\nexpect shows "CLEAN"\n'
    )
    pictures = set()
    for seed, before in enumerate(
        ["", "scramble 1 3 ms\n", "scramble 2 777 clocks\n"] + ["scramble 3 1 fields\n"]
    ):
        path = vector(f"chip {chip}\n{before}{screen}")
        osdsim("run", path, "--png", "out.png", "--power-on-seed", seed)
        pictures.add((tmp_path / "out.png").read_bytes())
    assert len(pictures) == 1


def test_a_printed_load_is_a_vector(osdsim, vector):
    load = osdsim("bench", "--print", "slicer", "--fields", 2).stdout
    assert "1080000 clocks agreed" in osdsim("run", vector(load)).stdout
    assert "text, overlay or slicer" in osdsim("bench", "--print", "tape", status=2).stderr
