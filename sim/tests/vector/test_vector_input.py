"""Vectors as people type and save them, bad ones, and expectations that must be able to fail."""

import json
import random
import re

import pytest

CLEAN = """\
chip lc74776
option sync-level 1.0
reset
send DD 03 A0 0A C0 01
text 0 0 "A #1, ok;"
i2c write 7C F5 0B
repeat 3
wait 1.5 lines
end
expect reg VP 10
expect reg VPM 11
expect text 0 0 "A #1, ok;"
"""


def outside_quotes(change):
    return lambda text: re.sub(
        r'"[^"]*"|[^"]+', lambda m: m[0] if m[0][0] == '"' else change(m[0]), text
    )


def each_byte(form):
    lines = re.compile(r"^(send|i2c write)(.*)", re.MULTILINE | re.IGNORECASE)
    byte = re.compile(r"\b[0-9A-F]{2}\b", re.IGNORECASE)
    return lambda text: lines.sub(lambda m: m[1] + byte.sub(form, m[2]), text)


HABITS = [
    each_byte(r"0x\g<0>"),
    each_byte(r"\g<0>h"),
    each_byte(r"\g<0>,"),
    lambda text: text.replace("1.5 lines", "1.5lines"),
    outside_quotes(str.upper),
    outside_quotes(str.lower),
    outside_quotes(lambda part: part.replace(" ", "\t")),
    lambda text: text.replace(" ", "\u00a0"),
    lambda text: re.sub(r'"([^"]*)"', "\u201c\\1\u201d", text),
    lambda text: "# A title\n\n" + text.replace("\n", '  # a "note\n \n;;;\n'),
    str.rstrip,
]


def test_habits_of_typing_and_saving_change_nothing(osdsim, tmp_path):
    def outcome(data):
        (tmp_path / "a.vec").write_bytes(data)
        return osdsim("run", "a.vec", "--cvout", "a.mv").stdout, (tmp_path / "a.mv").read_bytes()

    clean = outcome(CLEAN.encode())
    assert "3 expectations held" in clean[0]
    dice = random.Random(1)
    for _ in range(40):
        text = CLEAN
        for habit in HABITS:
            text = habit(text) if dice.random() < 0.3 else text
        text = text.replace("\n", dice.choice(["\n", "\r\n", "\r"]))
        assert outcome(text.encode(dice.choice(["utf-8", "utf-8-sig", "utf-16"]))) == clean, text


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("sned C0", "unknown statement 'sned'"),
        ("send C0 1FF", "bad byte '1FF'"),
        ("send C0 G1", "bad byte 'G1'"),
        ("send", "expected a hex byte"),
        ('text 12 0 "A"', "a row, a whole number from 0 to 11"),
        ('text 0 24 "A"', "a column"),
        ('text 0 0 "A', "no closing quotation mark"),
        ("text 0 0 A", "double quotes"),
        ('text 0 0 "\u00e9"', "no glyph for"),
        ('text 0 0 "\\x80"', "no code 80"),
        ("wait 2", "a unit"),
        ("wait -1 ms", "a duration"),
        ("wait nan ms", "a duration"),
        ("wait 1,5 ms", "a point for decimals"),
        ("wait 2 fields please", "unexpected 'please'"),
        ("wait 3601 s", "limit of 3600 s"),
        ("wait until 1e29 fields", "limit of 3600 s"),
        ("chip lc74799", "unknown chip"),
        ("option sync-level 1.4", "0.8, 1.0 or 1.3"),
        ("option blue 2", "no blue 2"),
        ("option dot-clock 11", "from 5 to 10"),
        ("option colour 1", "unknown option"),
        ("option guess nothing", "no-row-wrap"),
        ("pin SDA 0", "not an input pin of the lc74794"),
        ("pin MUTE 2", "from 0 to 1"),
        ("i2c write 7C", "no I2C port"),
        ("repeat 2", "has no end"),
        ("end", "without a repeat"),
        ("read 0", "from 1 to 256"),
        ("expect", "what to check"),
        ("expect reg NOPE 1", "no register bit 'NOPE'"),
        ("expect reg VP 64", "from 0 to 63"),
        ("expect line-length 1728", "line-length"),
        ('expect shows ""', "check nothing"),
        ("video teletext absent.t42", "absent.t42"),
        ("send " + "C0 " * 30000, "limit of 65536 bytes"),
        ("send \0", "not a text file"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_names_its_line_and_loses_nothing(osdsim, vector, tmp_path, statement, cause):
    vector(f"reset\n\n{statement}\n")
    outputs = {f"--{kind}": f"old.{kind}" for kind in ("png", "cvout", "fst", "json")}
    for name in outputs.values():
        (tmp_path / name).write_text("old")
    before = set(tmp_path.iterdir())
    done = osdsim("run", "test.vec", *(word for pair in outputs.items() for word in pair), status=2)
    assert done.stderr.startswith("test.vec:3: ")
    assert cause in done.stderr
    assert set(tmp_path.iterdir()) == before
    assert all((tmp_path / name).read_text() == "old" for name in outputs.values())


def test_repeat_multiplies_time_and_counts_towards_the_limit(osdsim, vector):
    assert (
        " 75 clocks" in osdsim("run", vector("repeat 7\nwait 10 clocks\nend\nwait 5 clocks")).stdout
    )
    assert (
        ":3: the run is longer"
        in osdsim("run", vector("repeat 3601\nwait 1 s\nend"), status=2).stderr
    )
    assert (
        ":2: a repeat cannot"
        in osdsim("run", vector("repeat 2\nrepeat 2\nend\nend"), status=2).stderr
    )


def test_an_empty_vector_is_no_pass(osdsim, vector):
    assert "empty" in osdsim("run", vector("# nothing\n"), status=2).stderr


def test_every_kind_of_expectation_can_fail(osdsim, vector, tmp_path):
    wrong = [
        *("reg VP 1", "reg DSPON 0", "cell 0 0 42", "cell 0 0 41 attribute", 'text 0 0 "AC"'),
        *("pin SYNCJDG 1", "pin LEVEL VIDEO", "read FF 00", "read FF FF FF", "update 0"),
        *(
            'shows "BA"',
            'shows "AB" size 2 1',
            'shows "AB" reversed',
            "hue dot 0 0 = 0",
            'hides "AB"',
        ),
        *(
            "line-length = 1727 +- 0.5",
            "line-length < 1728",
            "line-length > 1728",
            "found-top = 25",
        ),
        *("rises CHA = 0", "high CHA us = 0", "waited us > 1"),
    ]
    start = 'send DD 03 B0 20 C0 01\ntext 0 0 "AB"\nread 2\nwait pin SYNCJDG 0\nwatch 2 fields\n'
    path = vector(start + "".join(f"expect {line}\n" for line in wrong) + "wait dav\n")
    osdsim("run", path, "--json", "out.json", status=1)
    result = json.loads((tmp_path / "out.json").read_text())
    assert (result["pass"], result["mismatches"]) == (False, 0)
    assert [f["line"] for f in result["vectors"][0]["failures"]] == list(range(6, 7 + len(wrong)))


@pytest.mark.parametrize(
    ("chip", "setup", "clocks"),
    [("lc74794", "D0", 450450), ("lc74794", "D4", 540000), ("lc74776", "DE", 539136)]
    + [("lc74787", "D4", 450450), ("lc74787", "D8", 540000)],
)
def test_a_field_is_as_long_as_np_makes_it(osdsim, vector, chip, setup, clocks):
    path = vector(f"send {setup} 00\nwait until 1 ms\nwait 1 fields\n")
    assert f" {27000 + clocks} clocks" in osdsim("run", path, "--chip", chip).stdout
