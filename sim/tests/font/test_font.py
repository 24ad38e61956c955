"""`osdsim font`: the four formats, and recovery from frame grabs."""

import io
import re
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageFilter
from support import ROOT

FONTS = ROOT / "rtl" / "font"
RANDOM = np.random.default_rng(1).random((256, 18, 12)) < 0.5


def mcm_text(dots):
    pixels = np.full((len(dots), 256), "01")
    pixels[:, :216][dots.reshape(-1, 216)] = "10"
    return "MAX7456\n" + "".join("".join(four) + "\n" for four in pixels.reshape(-1, 4))


def mcm_dots(path):
    bits = np.array(list("".join(path.read_text().split()[1:]))).reshape(256, 256, 2)[:, :216]
    return ((bits[..., 0] == "1") & (bits[..., 1] == "0")).reshape(256, 18, 12)


def png_bytes(pixels):
    out = io.BytesIO()
    Image.fromarray(pixels).save(out, "png")
    return out.getvalue()


MCM = mcm_text(RANDOM)
WORDS = [f"{word:03X}" for word in (RANDOM @ (1 << np.arange(12)[::-1])).T.flat]
HEX = "\n".join(WORDS) + "\n"
SHEET = RANDOM.reshape(16, 16, 18, 12).transpose(0, 2, 1, 3).reshape(288, 192) * np.uint8(255)
GRID = np.pad(SHEET.reshape(16, 18, 16, 12), [(0, 0), (1, 0), (0, 0), (1, 0)]).reshape(304, 208)
ART = "".join(
    f"{code:02x}: glyph\n" + "".join("".join(np.where(row, "#", ".")) + "\n" for row in glyph)
    for code, glyph in enumerate(RANDOM)
)


def convert(osdsim, folder, content, name="out.mcm", *args, status=0):
    source = folder / "in"
    source.write_bytes(content.encode() if isinstance(content, str) else content)
    return osdsim("font", "convert", source, folder / name, *args, status=status)


@pytest.mark.parametrize("name, glyphs", [("default.hex", "256"), ("default128.hex", "128")])
def test_rom_files_equal_the_text_art(osdsim, tmp_path, name, glyphs):
    for source in (FONTS / "default.txt", "default"):
        osdsim("font", "convert", source, tmp_path / name, "--glyphs", glyphs)
        assert (tmp_path / name).read_text() == (FONTS / name).read_text()


def test_picture_in_the_docs_equals_the_text_art(osdsim, tmp_path):
    osdsim("font", "convert", ROOT / "docs" / "images" / "font.png", tmp_path / "a.hex")
    assert (tmp_path / "a.hex").read_text() == (FONTS / "default.hex").read_text()


def test_writers(osdsim, tmp_path):
    for name in ("a.hex", "a.PNG", "a.txt"):
        assert "nothing was lost" in convert(osdsim, tmp_path, MCM, name).stdout
    assert (tmp_path / "a.hex").read_text().split() == WORDS
    assert np.array_equal(np.array(Image.open(tmp_path / "a.PNG")), SHEET)
    convert(osdsim, tmp_path, (tmp_path / "a.txt").read_text())
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm"), RANDOM)


SAME = {
    "mcm from Windows": MCM.replace("\n", " \r\n").lower().encode("utf-8-sig") + b"\r\n\x1a",
    "art": ART,
    "art in UTF-16": ART.replace("\n", "\r\n\t").encode("utf-16"),
    "hex": HEX,
    "hex with comments": "// ROM\n@0\n" + HEX.lower().replace("\n", " // row\n"),
    "hex as in C": ", ".join(f"0x{word}" for word in WORDS),
    "sheet": png_bytes(SHEET),
    "sheet of 16 bits": png_bytes(SHEET.astype(np.uint16) * 257),
    "sheet enlarged": png_bytes(SHEET.repeat(3, 0).repeat(3, 1)),
    "sheet with a grid": png_bytes(np.pad(GRID, (0, 1))),
    "sheet with alpha": png_bytes(np.dstack([np.full_like(SHEET, 255), SHEET])),
}


@pytest.mark.parametrize("name", SAME)
def test_readers(osdsim, tmp_path, name):
    convert(osdsim, tmp_path, SAME[name])
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm"), RANDOM)


SPARSE = RANDOM & np.roll(RANDOM, 1, 0)
BLACK, WHITE, GREY = (0, 0, 0, 255), (255, 255, 255, 255), (128, 128, 128, 255)
CLEAR, AMBER = (0, 0, 0, 0), (255, 160, 0, 255)


def sheet(dots, ink=WHITE, paper=BLACK, scale=1, line=0, rim=False, outline=None):
    pixels = np.where(dots[..., None], ink, paper)
    if outline:
        pixels[np.roll(dots, 1, 2) & ~dots] = outline
    cells = pixels.repeat(scale, 1).repeat(scale, 2)
    cells = np.pad(cells, [(0, 0), (line, 0), (line, 0), (0, 0)], constant_values=255)
    rows = np.vstack([np.hstack(row) for row in cells.reshape(-1, 16, *cells.shape[1:])])
    rows = np.pad(rows, [(0, line), (0, line), (0, 0)]) if rim else rows[line:, line:]
    return png_bytes(rows.astype(np.uint8))


@pytest.mark.parametrize("glyphs", [128, 256, 512])
@pytest.mark.parametrize(
    "scale, line, rim", [(1, 0, False), (1, 1, False), (1, 1, True), (2, 2, False), (3, 1, True)]
)
def test_sheet_layouts(osdsim, tmp_path, glyphs, scale, line, rim):
    dots = np.concatenate([SPARSE, RANDOM])[:glyphs]
    told = convert(osdsim, tmp_path, sheet(dots, scale=scale, line=line, rim=rim)).stdout
    found = mcm_dots(tmp_path / "out.mcm")
    assert np.array_equal(found[:glyphs], dots[:256]) and not found[glyphs:].any()
    assert ("lost: 256 glyphs with dots past code FF" in told) == (glyphs == 512)


@pytest.mark.parametrize(
    "ink, paper, outline, words",
    [
        (BLACK, WHITE, None, "black dots on white"),
        (BLACK, CLEAR, None, "black dots on transparent"),
        (BLACK, GREY, None, "black dots on grey"),
        (AMBER, BLACK, None, "coloured dots on black"),
        (AMBER, (255, 255, 255, 0), None, "coloured dots on transparent"),
        (WHITE, GREY, None, "nothing was lost"),
        (WHITE, GREY, BLACK, "black pixels become transparent"),
        (WHITE, CLEAR, BLACK, "black pixels become transparent"),
        (WHITE, BLACK, GREY, "grey or coloured pixels"),
    ],
)
def test_sheet_colours(osdsim, tmp_path, ink, paper, outline, words):
    done = convert(osdsim, tmp_path, sheet(SPARSE, ink, paper, outline=outline))
    assert words in done.stdout + done.stderr
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm"), SPARSE)


def test_our_own_sheet_of_a_mostly_white_font_reads_back(osdsim, tmp_path):
    convert(osdsim, tmp_path, mcm_text(~SPARSE), "a.png")
    convert(osdsim, tmp_path, (tmp_path / "a.png").read_bytes())
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm"), ~SPARSE)


@pytest.mark.parametrize("paper", [BLACK, WHITE, CLEAR, None])
def test_a_blank_font_is_no_success(osdsim, tmp_path, paper):
    nothing = np.zeros_like(RANDOM)
    content = sheet(nothing, paper=paper) if paper else mcm_text(nothing)
    done = convert(osdsim, tmp_path, content)
    assert "came out blank" in done.stderr and "nothing was lost" not in done.stdout
    assert "came out blank" in osdsim("run", "-", "--font", "in", stdin="reset").stderr


@pytest.mark.parametrize("junk", ["000\n01010101\n", "01010101\n" * 100, "\0\0\0"])
def test_junk_after_the_last_glyph_gets_a_warning(osdsim, tmp_path, junk):
    done = convert(osdsim, tmp_path, MCM + junk)
    assert ":16386: warning" in done.stderr and "nothing was lost" not in done.stdout
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm"), RANDOM)


def test_losses(osdsim, tmp_path):
    def told(content, *args):
        return convert(osdsim, tmp_path, content, "a.hex", *args).stdout

    assert "lost: 4 black pixels" in told("MAX7456\n00000000\n" + MCM[17:])
    assert "lost: 256 glyphs with dots past code FF" in told(mcm_text(np.tile(RANDOM, (2, 1, 1))))
    half = told(MCM, "--glyphs", "128")
    assert "lost: 128 glyphs" in half and "glyph 7E has dots" in half
    assert "has 128 glyphs" in convert(osdsim, tmp_path, (tmp_path / "a.hex").read_text()).stdout
    assert np.array_equal(mcm_dots(tmp_path / "out.mcm")[:128], RANDOM[:128])


BAD = {
    ":1: the font file is empty": "",
    ":1: '01010101' does not start a font": "01010101\n" * 64,
    ":8193: the font is cut short": MCM[: 8 + 9 * 8192],
    ":3: the font is cut short": MCM[:20],
    ":2: expected 8 binary digits": "MAX7456\n0101010x\n",
    ":4607: the font is cut short": HEX[:-4],
    "more than the 4608 words": HEX + "000\n",
    ":1: 1000 has more than 12 bits": "1000\n",
    ":2: address @5": "000\n@5\n",
    "glyph FF is cut short": ART[:-13],
    "glyph 00 is drawn twice": ART + ART,
    ":2: a row of glyph 41": "41:\n..##..\n",
    "past FF": "100:\n",
    "limit of 100000": "\n" * 100_001,
    "cut short": png_bytes(SHEET)[:999],
    "not a font sheet": png_bytes(SHEET[1:]),
    "limit of 4096": png_bytes(np.zeros((1, 4097), np.uint8)),
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_font(osdsim, tmp_path, cause):
    (tmp_path / "out.mcm").write_text("old")
    message = convert(osdsim, tmp_path, BAD[cause], status=2).stderr
    assert message.startswith(f"{tmp_path / 'in'}:") and cause in message
    assert (tmp_path / "out.mcm").read_text() == "old"


def show(osdsim, folder, font, *args):
    osdsim("font", "screen", folder / "screen.vec", *args)
    osdsim("run", folder / "screen.vec", "--font", font, "--png", folder / "screen.png")
    return Image.open(folder / "screen.png").convert("RGB")


def grab(path, picture, scale=(1, 1), shift=(0, 0), blur=0.0, noise_db=30, seed=0):
    """What a capture card makes of a picture. The noise is measured against full white."""
    matrix = (1 / scale[0], 0, -shift[0], 0, 1 / scale[1], -shift[1])
    moved = picture.convert("L").transform(picture.size, Image.AFFINE, matrix, Image.BICUBIC)
    pixels = np.array(moved.filter(ImageFilter.GaussianBlur(blur))) * 0.86 + 16
    pixels += np.random.default_rng(seed).normal(0, 255 / 10 ** (noise_db / 20), pixels.shape)
    Image.fromarray(pixels.round().clip(0, 255).astype(np.uint8)).save(path)
    return path


def wrong_dots(osdsim, grabs, wanted):
    out = grabs[0].with_name("recovered.mcm")
    osdsim("font", "recover", *grabs, out)
    found = mcm_dots(out)
    return int((found[: len(wanted)] != wanted).sum() + found[len(wanted) :].sum())


@pytest.mark.parametrize(
    "source, chip, codes, standard",
    [
        ("default", "lc74794", 126, []),
        ("default", "lc74776", 254, ["--ntsc"]),
        ("betaflight", "lc74787", 254, []),
    ],
)
@pytest.mark.sweep
def test_recovery(osdsim, outside, tmp_path, source, chip, codes, standard):
    font = tmp_path / "font.mcm"
    if source == "default":
        osdsim("font", "convert", source, font)
    else:
        font = outside("fonts/betaflight-default.mcm")
    picture = show(osdsim, tmp_path, font, "--chip", chip, *standard)
    for damage in (
        {"scale": (1.04, 0.97), "shift": (-17.3, 6.6), "blur": 0.7},
        {"scale": (0.93, 1.02), "shift": (21.5, -3.2), "blur": 1.0},
    ):
        grabs = [grab(tmp_path / "grab.png", picture, **damage)]
        assert wrong_dots(osdsim, grabs, mcm_dots(font)[:codes]) == 0


def test_more_grabs_beat_noise_and_bad_grabs_are_refused(osdsim, tmp_path):
    (tmp_path / "font.mcm").write_text(MCM)
    picture = show(osdsim, tmp_path, tmp_path / "font.mcm", "--chip", "lc74787")
    grabs = [grab(tmp_path / f"{i}.png", picture, blur=0.7, noise_db=20, seed=i) for i in range(4)]
    assert "doubtful" in osdsim("font", "recover", grabs[0], tmp_path / "a.txt").stdout
    assert wrong_dots(osdsim, grabs[:1], RANDOM[:254]) > 0
    assert wrong_dots(osdsim, grabs, RANDOM[:254]) == 0

    for _ in range(2):  # an old sheet is no grab
        osdsim("font", "recover", grabs[0], tmp_path / "sheet.png")
    assert "looks like a grab" in osdsim("font", "recover", *grabs, status=2).stderr
    for bad in (picture.crop((0, 0, 600, 576)), picture.crop((0, 0, 720, 400)), picture.rotate(5)):
        bad.save(grabs[0])
        result = osdsim("font", "recover", grabs[0], tmp_path / "b.txt", status=2)
        assert "marks" in result.stderr and not (tmp_path / "b.txt").exists()


def test_the_readers_need_no_library_and_no_file(tmp_path):
    sources = [
        ROOT / f"sim/formats/font/{name}.c" for name in ("font", "art", "hex", "mcm", "sheet")
    ]
    command = ["cc", "-Isim", "-O2", "-r", "-nostdlib", *sources, "-o", tmp_path / "readers.o"]
    subprocess.run(command, cwd=ROOT, check=True)
    needed = subprocess.check_output(["nm", "-uj", tmp_path / "readers.o"], text=True).split()
    assert "fail_at" in needed
    assert not [
        n for n in needed if not re.match(r"fail_at|str|mem|snprintf|__ctype|__stack|_GLOBAL", n)
    ]
