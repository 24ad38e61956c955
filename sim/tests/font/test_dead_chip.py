"""From a capture and some typed rows to a font: docs/fonts.md."""

import random
import re
import string
import unicodedata

import pytest
from PIL import Image
from support import ROOT

MENUS = [
    {0: "MAIN MENU", 2: "1 TIMER PROGRAM", 4: "2 CLOCK SET", 6: "3 TUNER"},
    {0: "TIMER PROGRAM", 3: "START 21:30", 5: "STOP  22:45", 7: "CHANNEL 7"},
    {1: "CLOCK SET", 3: "TIME 10:23", 5: "YEAR 1998", 9: "PRESS MENU TO END"},
]
TYPED = [(1, 2), (1, 4), (2, 3), (2, 7), (3, 9)]
CHARACTERS = " :" + string.digits + string.ascii_uppercase
IN_ORDER = {c: code for code, c in enumerate(CHARACTERS)}


def draw(menu, codes):
    """The host centres nothing, and pads each row with its own blank."""
    lines = ["send C4 01", "wait 600 us"]
    for row, text in menu.items():
        lines.append(
            f"send {0x80 + row:02X} 01 90 " + bytes(codes[c] for c in f" {text}  ").hex(" ")
        )
    return "\n".join([*lines, ""])


@pytest.fixture
def capture(osdsim, vector):
    def make(codes, menus=MENUS, chip="lc74794"):
        text = "send DD 03 B0 23\n" + "".join(draw(menu, codes) for menu in menus)
        osdsim("run", vector(text), "--chip", chip, "--dut", "model", "--vcd", "host.vcd")
        return "host.vcd", "--chip", chip

    return make


@pytest.fixture
def solve(osdsim, tmp_path):
    def run(source, rows, *flags, status=0):
        (tmp_path / "rows.txt").write_bytes(rows if isinstance(rows, bytes) else rows.encode())
        command = ("replay", *source, "--rows", "rows.txt", "--save-map", "host.map", *flags)
        return osdsim(*command, status=status)

    return run


def typed_rows():
    return "".join(f'{screen} {row} "{MENUS[screen - 1][row]}"\n' for screen, row in TYPED)


def entries(tmp_path):
    found = re.findall(r'^(\w\w) "(.+)"( inferred)?$', (tmp_path / "host.map").read_text(), re.M)
    return {int(code, 16): (text, bool(inferred)) for code, text, inferred in found}


@pytest.mark.parametrize("chip, glyphs, seed", [("lc74794", 126, 1), ("lc74787", 254, 2)])
def test_scrambled_host(osdsim, vector, tmp_path, capture, solve, chip, glyphs, seed):
    """Each menu, dot for dot, against an ASCII host's with the default font."""
    codes = dict(zip(CHARACTERS, random.Random(seed).sample(range(glyphs), 38), strict=True))
    said = solve(capture(codes, chip=chip), typed_rows()).stderr
    known = set("".join(MENUS[screen - 1][row] for screen, row in TYPED))
    unknown = set("".join(text for menu in MENUS for text in menu.values())) - known
    assert entries(tmp_path) == {codes[c]: (c, False) for c in known}
    assert "unknown: " + bytes(sorted(codes[c] for c in unknown)).hex(" ").upper() in said
    osdsim("font", "arrange", "default", "host.map", "host.mcm")

    def picture(menu, codes, *flags):
        text = f"send DD 02 B0 23\n{draw(menu, codes)}wait 3.2 fields\n"
        osdsim("run", vector(text), "--chip", chip, "--dut", "model", "--png", "a.png", *flags)
        return Image.open(tmp_path / "a.png").tobytes()

    ascii_codes = {c: ord(c) for c in CHARACTERS}
    for menu in MENUS:
        right = picture(menu, ascii_codes | dict.fromkeys(unknown, 0))
        seen = picture(menu, codes | dict.fromkeys(unknown, codes[" "]), "--font", "host.mcm")
        assert seen == right
    assert picture(menu, codes | dict.fromkeys(unknown, codes[" "])) != right


def test_screens_and_codes(osdsim, vector):
    text = """
        send 80 00 90 01 02 7E 83
        wait 25 ms
        send 82 16 90 04 04 04  # only adds
        wait 25 ms
        send 80 00 90 05        # half of a change
        send 80 01 90 06
        wait 1 ms
        send C4 00
        wait 1 ms
        send 8B 17 90 07
    """
    osdsim("run", vector(text), "--dut", "model", "--vcd", "a.vcd")
    said = osdsim("replay", "a.vcd", "--screens").stdout
    rest = [f"  row  2:{' ..' * 22} 04 04", f"  row  3: 04{' ..' * 23}"]
    assert re.sub(", at .*", "", said).splitlines() == [
        *("screen 1", f"  row  0: 01 02 __ 03{' ..' * 20}", *rest),
        *("screen 2", f"  row  0: 05 06 __ 03{' ..' * 20}", *rest),
        *("screen 3", f"  row 11:{' ..' * 23} 07"),
        "codes in use, and how often:",
        "  01 x1  02 x1  03 x1  04 x3  05 x1  06 x1  07 x1  7E x1",
    ]


def test_runs_are_inferred_and_listed(osdsim, tmp_path, capture, solve):
    source = capture(IN_ORDER)
    assert "unknown: none" in solve(source, typed_rows()).stderr
    known = set("".join(MENUS[screen - 1][row] for screen, row in TYPED))
    assert entries(tmp_path) == {code: (c, c not in known) for c, code in IN_ORDER.items()}
    assert '" YEAR 1998  "' in osdsim("replay", *source, "--map", "host.map", "--list").stdout
    assert '"  YEAR 1998  "' in osdsim("replay", *source, "--map", "host.map", "--screens").stdout


def test_a_run_with_a_gap(tmp_path, capture, solve):
    codes = {c: code for code, c in enumerate(CHARACTERS.replace("O", ""))}
    solve(capture(codes, [{0: "BEL RSX"}]), '1 0 "BEL RSX"')
    found = entries(tmp_path)
    assert all(codes[text] == code for code, (text, _) in found.items())
    assert "".join(text for text, _ in found.values()) == " ABCDEFGHIJKLRSTUVWXYZ"


def test_conflicts_and_twins(tmp_path, capture, solve):
    said = solve(capture(IN_ORDER), '1 0 "MAIN MENU"\n1 6 "3 TOMER"\n', status=1).stderr
    assert 'rows.txt:2: conflict: code 20 reads "O" here, but stays "U" as in line 1' in said
    assert 'codes 18 and 19 both read "M"' not in said and entries(tmp_path)[0x20] == ("U", False)
    assert 'codes 0C and 14 both read "A"' in solve(["host.vcd"], '1 0 "MAAN MENU"').stderr


def test_a_second_capture_adds_to_the_map(tmp_path, capture, solve):
    (tmp_path / "old.map").write_text('glyphs 128\n50 "€"\n51 "Q" inferred\n')
    solve(capture(IN_ORDER), r'1 6 "\x01 Ü\?\?\?\?"', "--map", "old.map")
    assert entries(tmp_path) == {
        code: (text, False) for code, text in {0: " ", 5: r"\x01", 0x1F: "Ü", 0x50: "€"}.items()
    }


def test_rows_as_people_type_them(tmp_path, capture, solve):
    source = capture(IN_ORDER)
    solve(source, '2 5 "STOP  22:45"\n')
    clean = entries(tmp_path)
    for rows in (
        "\ufeff# mine\r\n\r\n2,\t5; “ STOP 22:45”\r\n",
        '2 5 "STOP 22:45"'.encode("utf-16"),
    ):
        solve(source, rows)
        assert entries(tmp_path) == clean


@pytest.mark.parametrize(
    "rows, cause",
    [
        ("", "rows.txt:1: no rows"),
        ('\n4 0 "A"', "rows.txt:2: .*screen"),
        ('1 12 "A"', "rows.txt:1: .*row"),
        ("1 0 MAIN MENU", "double quotes"),
        ('1 0 "MAIN MENU"\n1 6 "TUNER"', "rows.txt:2: .*5 characters and that row 6 codes"),
        ('1 0 "Ж"', "the default font lacks"),
        (f'1 0 "{"A" * 25}"', "at most 24"),
    ],
)
def test_bad_rows_leave_the_map(tmp_path, capture, solve, rows, cause):
    (tmp_path / "host.map").write_text("old")
    assert re.search(cause, solve(capture(IN_ORDER), rows, status=2).stderr)
    assert (tmp_path / "host.map").read_text() == "old"


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "1: the map is empty"),
        ('00 "A"', "1: a map starts with"),
        ("glyphs 200", "1: a chip has 128 or 256"),
        ('glyphs 128\n7E "A"', "2: a chip of 128 glyphs has no dots for code 7E"),
        ('glyphs 128\n01 "AB"', "2: expected one character"),
        ('glyphs 128\n01 "A"\n0x01 "B"', "3: code 01 comes twice"),
    ],
)
def test_bad_maps(osdsim, tmp_path, text, cause):
    (tmp_path / "a.map").write_text(text)
    assert (
        f"a.map:{cause}" in osdsim("font", "arrange", "default", "a.map", "b.hex", status=2).stderr
    )
    assert not (tmp_path / "b.hex").exists()


def test_arrange_takes_any_font(osdsim, tmp_path):
    """The default font's labels, by Unicode's names, say where its accented letters are."""
    marks = {"uml": "DIAERESIS", "ring": "RING ABOVE", "circ": "CIRCUMFLEX", "cedil": "CEDILLA"}
    labels = re.findall(r"([89]\w): (\w) (\w+)", (ROOT / "rtl/font/default.txt").read_text())
    lines, sources = ["glyphs 128"], [int(code, 16) for code, _, _ in labels]
    for code, (_, letter, mark) in enumerate(labels):
        size = "CAPITAL" if letter.isupper() else "SMALL"
        name = f"LATIN {size} LETTER {letter} WITH {marks.get(mark, mark)}"
        lines.append(f'{code:02X} "{unicodedata.lookup(name)}"')
    (tmp_path / "a.map").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "a.hex").write_text("".join(f"{word % 4096:03x}\n" for word in range(18 * 256)))
    osdsim("font", "arrange", "a.hex", "a.map", "b.hex")
    words = [
        int(word, 16) for word in re.findall(r"^\w{3}$", (tmp_path / "b.hex").read_text(), re.M)
    ]
    assert len(sources) == 32 and words[:32] == sources
    numbers = {tuple(words[code::128]) for code in range(32, 126)}
    assert len(numbers) == 94, "each unknown code shows a number of its own"
