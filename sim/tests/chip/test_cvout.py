"""Levels, timing, colour and glyphs, measured from --cvout alone against the datasheets."""

import numpy as np
import pytest
from support import CHIPS
from waveform import CLOCK_HZ, PAL_INTERNAL, STANDARDS, field_starts, last_field, load, phasor

NAMES = "sync pedestal burst-low burst-high low high blue-low blue-high border0 border1 character"
LEVELS = {
    ("lc74794", 0.8): (800, 1370, 1070, 1670, 1230, 2370, 1160, 2010, 1500, 2080, 2650),
    ("lc74794", 1.0): (1000, 1570, 1270, 1870, 1430, 2570, 1360, 2210, 1700, 2280, 2850),
    ("lc74794", 1.3): (1300, 1870, 1570, 2170, 1730, 2870, 1660, 2510, 2000, 2580, 3150),
    ("lc74776", 0.8): (800, 1370, 1070, 1670, 1230, 2370, 1160, 2010, 1500, 2080, 2650),
    ("lc74776", 1.0): (1000, 1570, 1270, 1870, 1430, 2570, 1360, 2210, 1700, 2280, 2850),
    ("lc74776", 1.4): (1400, 1970, 1670, 2270, 1830, 2970, 1760, 2610, 2100, 2680, 3250),
    ("lc74787", 0.8): (820, 1440, 1100, 1750, 1290, 2450, 1200, 2090, 1520, 2090, 2670),
    ("lc74787", 1.0): (1010, 1640, 1290, 1950, 1480, 2640, 1390, 2290, 1720, 2290, 2870),
    ("lc74787", 1.3): (1300, 1930, 1580, 2230, 1770, 2930, 1680, 2580, 2010, 2580, 3160),
}
BURST = slice(158, 204)
PICTURE = slice(400, 1600)


@pytest.fixture
def record(osdsim, vector, tmp_path):
    def run(text, *flags):
        osdsim("run", vector(text), "--cvout", "out.mv", *flags)
        return load(tmp_path / "out.mv")

    return run


@pytest.mark.parametrize(("chip", "sync"), LEVELS)
def test_every_level_is_within_10_mv(record, chip, sync):
    line_a = "F4" if chip == "lc74787" else "F1"
    samples = record(
        f"chip {chip}\noption sync-level {sync}\nreset\n"
        f"send {PAL_INTERNAL[chip]} 02 A0 40 B0 28 F0 01 {line_a} 2B C0 21\n"
        'text 0 0 "HHHH"\nwait 21 ms\n'
    )
    lines, _ = last_field(samples, 1728)
    colour, blue, text = lines[250, PICTURE], lines[25 + 4 * 18 + 5, PICTURE], lines[25:43, PICTURE]
    steady = (text[:, :-2] == text[:, 1:-1]) & (text[:, :-2] == text[:, 2:])
    measured = [lines[100, 60], lines[100, 250], lines[20:300, BURST].min()]
    measured += [lines[20:300, BURST].max(), colour.min(), colour.max(), blue.min(), blue.max()]
    measured += list(np.unique(text[:, :-2][steady]))
    errors = dict(zip(NAMES.split(), np.subtract(measured, LEVELS[chip, sync]), strict=True))
    assert max(map(abs, errors.values())) <= 10, errors


@pytest.mark.parametrize(
    ("chip", "command", "standard"),
    [(chip, "D1 00", "ntsc") for chip in CHIPS]
    + [(chip, f"{PAL_INTERNAL[chip]} 00", "pal") for chip in CHIPS]
    + [("lc74787", "D5 00", "pal-m"), ("lc74787", "DD 00", "pal-n")]
    + [("lc74787", "D1 40", "ntsc-443"), ("lc74787", "D5 40", "pal-60")],
)
def test_lines_and_fields_are_exact_and_the_subcarrier_within_50_hz(
    record, chip, command, standard
):
    count, clocks, hertz = STANDARDS[standard]
    samples = record(f"chip {chip}\nreset\nsend {command}\nwait 2.1 fields\n")
    assert list(np.diff(field_starts(samples))) == [count * clocks // 2] * 2
    lines, origin = last_field(samples, clocks)
    assert (lines[20:250, :127] == lines.min()).all()
    assert (lines[20:250, [127, -1]] > lines.min() + 500).all()

    rows = np.arange(20, 250, 2)  # every other line, to step over PAL's alternation
    phases = [phasor(lines[y, BURST], origin + y * clocks + BURST.start, hertz) for y in rows]
    turns = np.unwrap(np.angle(phases)) / (2 * np.pi)
    assert abs(np.polyfit(rows * clocks / CLOCK_HZ, turns, 1)[0]) < 50
    assert min(np.abs(phases)) > 280  # so that it is not a whole line rate away
    odd = phasor(lines[21, BURST], origin + 21 * clocks + BURST.start, hertz)
    swing = abs(np.angle(odd / phases[0], deg=True))
    assert swing == pytest.approx(90 if "pal" in standard else 0, abs=5)


@pytest.mark.parametrize("chip", CHIPS)
def test_each_hue_is_within_10_degrees(record, chip):
    first = PAL_INTERNAL[chip]
    steps = "".join(f"send {first} 0{hue}\nwait until {60 + 30 * hue} lines\n" for hue in range(8))
    lines, origin = last_field(record(f"chip {chip}\nreset\nsend A0 40\n{steps}wait 4 ms\n"), 1728)
    for hue, degrees in enumerate([270, 180, 90, 0, 315, 225, 135, 45]):
        bursts, colours = (
            [
                phasor(lines[y, part], origin + y * 1728 + part.start, STANDARDS["pal"][2])
                for y in (44 + 30 * hue, 45 + 30 * hue)
            ]
            for part in (BURST, PICTURE)
        )
        u_axis = -(bursts[0] + bursts[1])
        for burst, colour in zip(bursts, colours, strict=True):
            v_sign = np.sign((burst / u_axis).imag)
            error = (v_sign * np.angle(colour / u_axis, deg=True) - degrees + 180) % 360 - 180
            assert abs(error) < 10, (hue, error)


@pytest.mark.parametrize("chip", CHIPS)
def test_a_max7456_font_comes_out_dot_for_dot(record, outside, chip):
    path = outside("fonts/betaflight-default.mcm")
    bits = np.array([list(map(int, line)) for line in path.read_text().split()[1:]])
    pairs = bits.reshape(256, 64, 8)[:, :54].reshape(256, 18, 12, 2)
    glyphs = (pairs[..., 0] == 1) & (pairs[..., 1] == 0)
    count = 0x7E if chip == "lc74794" else 0xFE
    codes = " ".join(f"{code:02X}" for code in range(count))
    samples = record(
        f"chip {chip}\nreset\nsend {PAL_INTERNAL[chip]} 03 A0 08 B0 20 C0 01\n"
        f"send 80 00 90 {codes}\nwait 21 ms\n",
        *("--font", path),
    )
    lines, _ = last_field(samples, 1728)
    top, left = 25 + 2 * 8, 127 + 2 * 32 * 4
    white = lines[top : top + 12 * 18, left : left + 24 * 12 * 4] > 2600
    expected = np.zeros((288, 18, 12), bool)
    expected[:count] = glyphs[:count]
    screen = expected.reshape(12, 24, 18, 12).transpose(0, 2, 1, 3).reshape(216, 288)
    assert screen.sum() > 2000
    assert (white == screen.repeat(4, axis=1)).all()
    assert (lines > 2600).sum() == white.sum()
