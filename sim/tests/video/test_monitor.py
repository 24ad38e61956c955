"""The monitor on hacktv's video, and the `osdsim video` command."""

import pytest
from PIL import Image
from support import hacktv

# White, then the 75 % bars: yellow, cyan, green, magenta, red, blue, black.
BARS = [
    (255, 255, 255),
    (191, 191, 0),
    (0, 191, 191),
    (0, 191, 0),
    (191, 0, 191),
    (191, 0, 0),
    (0, 0, 191),
    (0, 0, 0),
]

# ITU-R BT.470: each measurement's value in PAL and in NTSC, and the tolerance.
FIGURES = {
    "line-length": (1728, 1716, 0.001),
    "field-length": (312.5, 262.5, 0),
    "field": (2, 2, 0),
    "sync-width": (4.7, 4.7, 0.03),
    "equalising-width": (2.35, 2.3, 0.03),
    "broad-width": (27.3, 27.1, 0.03),
    "broad-pulses": (5, 6, 0),
    "equalising-pulses": (10, 12, 0),
    "sync-level": (-0.6, -0.571, 0.002),
    "blanking-level": (0, 0, 0.002),
    "burst-amplitude": (0.6, 0.571, 0.005),
    "burst-start": (5.6, 5.3, 0.05),
    "burst-cycles": (10, 9, 0.1),
    "subcarrier": (4433618.75, 3579545.45, 1),
    "pal": (1, 0, 0),
    "hue 100 20": (167.1, 167.1, 1),
    "hue 101 46": (103.5, 103.5, 1),
    "level 100 13": (1.4, 1.429, 0.002),
}


def measure(osdsim, names, *args):
    lines = osdsim("video", *args, "--measure", ",".join(names)).stdout.splitlines()
    return {name: float(value) for name, value in (line.split(": ") for line in lines)}


def assert_bars(path, height):
    image = Image.open(path)
    assert image.size == (720, height)
    for bar, colour in enumerate(BARS):
        for row in (200, 201, 202, 203):  # both fields, and both states of PAL's switch
            assert image.getpixel((52 + 88 * bar, row)) == pytest.approx(colour, abs=4)


@pytest.mark.parametrize(("mode", "column", "height"), [("pal", 0, 576), ("ntsc", 1, 480)])
def test_one_frame_of_hacktv(osdsim, tmp_path, mode, column, height):
    raw, png = tmp_path / "bars.raw", tmp_path / "bars.png"
    hacktv(raw, mode, 1)
    got = measure(osdsim, FIGURES, "--in", raw, "--format", "hacktv", "--png", png)
    assert got == {k: pytest.approx(v[column], abs=v[2]) for k, v in FIGURES.items()}
    assert_bars(png, height)


def test_frame_whose_first_vertical_sync_is_cut_off(osdsim, tmp_path):
    raw, whole, cut = tmp_path / "bars.raw", tmp_path / "whole.png", tmp_path / "cut.png"
    hacktv(raw, "pal", 1)
    osdsim("video", "--in", raw, "--format", "hacktv", "--png", whole)
    raw.write_bytes(raw.read_bytes()[2 * 1728 * 8 :])
    osdsim("video", "--in", raw, "--format", "hacktv", "--png", cut)
    pairs = zip(Image.open(whole).tobytes(), Image.open(cut).tobytes(), strict=True)
    assert max(abs(a - b) for a, b in pairs) <= 1


@pytest.mark.parametrize(
    ("standard", "height"), [("pal", 576), ("pal-m", 480), ("ntsc-443", 480), ("288p", 576)]
)
def test_source_through_a_file(osdsim, tmp_path, standard, height):
    samples, png = tmp_path / "bars.mv", tmp_path / "bars.png"
    osdsim("video", f"{standard} bars", "gain -6", "offset 900", "--fields", "2", "--out", samples)
    osdsim("video", "--in", samples, "--png", png)
    assert_bars(png, height)


@pytest.mark.parametrize(("size", "cause"), [(0, "empty"), (3, "odd length"), (100000, "no sync")])
def test_bad_video_keeps_the_old_picture(osdsim, tmp_path, size, cause):
    samples, png = tmp_path / "in.mv", tmp_path / "old.png"
    samples.write_bytes(bytes(size))
    png.write_text("old")
    assert cause in osdsim("video", "--in", samples, "--png", png, status=2).stderr
    assert png.read_text() == "old"


@pytest.mark.parametrize(("text", "cause"), [("", "empty"), ("abc", "odd length of 3")])
def test_bad_video_on_a_pipe(osdsim, text, cause):
    result = osdsim("video", "--in", "-", "--measure", "pal", stdin=text, status=2)
    assert f"standard input: {cause}" in result.stderr


@pytest.mark.parametrize(
    ("size", "cause"),
    [(0, "empty"), (50, "packet 2 has 8 of its 42"), (42 * 500001, "more than 500000")],
)
def test_bad_teletext_file(osdsim, tmp_path, size, cause):
    packets = tmp_path / "in.t42"
    packets.write_bytes(bytes(size))
    result = osdsim("video", "pal", f"teletext {packets}", "--measure", "pal", status=2)
    assert cause in result.stderr
