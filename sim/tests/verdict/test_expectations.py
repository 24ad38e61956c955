"""A false expectation fails, and none holds for want of anything to look at."""

import json

import pytest
from support import OSDSIM

from verify import falsify

MENU = "reset\nset RAMERS=1\nwait 700 us\nset standard=pal INT=1 FS=1 VP=8 HP=35 DSPON=1\n"
OVERLAY = "video pal bars\nset standard=pal HP=35 BLK=2 DSPON=1\n"


@pytest.fixture
def failures(osdsim, vector, tmp_path):
    """Runs a vector that must fail, and gives the cause for each line that did."""

    def run(text, *flags):
        osdsim("run", vector(text), "--dut", "model", "--json", "v.json", *flags, status=1)
        (verdict,) = json.loads((tmp_path / "v.json").read_text())["vectors"]
        lines = text.splitlines()
        return {lines[f["line"] - 1]: f["cause"] for f in verdict["failures"]}

    return run


def test_blinking_text_excuses_nothing(failures):
    text = MENU + 'set BK0=1\ntext 1 1 "REC" attribute\nwait 40 fields\nexpect reg HP 35\n'
    false = ["expect reg HP 7", 'expect shows "NOT THERE"']
    assert list(failures(text + "\n".join(false), "--chip", "lc74776")) == false


@pytest.mark.parametrize(
    "setup",
    [
        MENU + "set VS1=1 HS1=2\n",
        MENU + "set VS1=2\n",
        MENU + 'set RV=1\ntext 0 3 "PLAY" attribute\n',
        MENU + 'set RV=1\ntext 0 4 "LA" attribute\n',
        MENU + "option dot-clock 9.9\n",
        MENU + "chip lc74787\nset LC=1\n",
        OVERLAY + "video jitter 1\n",
        OVERLAY + "video jitter 5\nvideo head-switch 8\nset HS1=1\n",
        OVERLAY + "video pattern white\nvideo gain -0.7\nvideo noise 30\n",
    ],
    ids=lambda setup: setup.splitlines()[-1],
)
def test_hides_sees_the_text_in_any_form_and_no_other_text(failures, setup):
    erase, rest = ("", setup) if setup.startswith(OVERLAY) else (MENU, setup[len(MENU) :])
    text = erase + 'text 0 3 "PLAY"\n' + rest + "wait 4 fields\n"
    text += 'expect hides "PLAX"\nexpect hides "██"\nexpect hides "STOP"\nexpect hides "PLAY"\n'
    ((line, cause),) = failures(text).items()
    assert line == 'expect hides "PLAY"' and "on the screen" in cause


def test_what_hides_states_narrows_it(failures):
    text = MENU + 'set VS1=1 HS1=1\ntext 0 0 "PLAY"\nwait 2 fields\n'
    for form in "size 1 1", "size 2 3", "reversed", "size 2 2 dot-clock 8", "size 2 2":
        text += f'expect hides "PLAY" {form}\n'
    assert list(failures(text)) == ['expect hides "PLAY" size 2 2']


def test_a_screen_that_has_gone_proves_nothing(failures):
    claims = ['expect shows "OLD"', 'expect hides "NEW"', "expect line-length = 1728 +- 1"]
    text = MENU + 'text 0 0 "OLD"\nwait 2 fields\n' + "".join(f"{c} \n" for c in claims)
    said = failures(text + 'text 0 0 "NEW"\nset MUT=1\nwait 2 fields\n' + "\n".join(claims))
    assert list(said) == claims and all("no complete field in the last" in c for c in said.values())


def test_a_point_that_is_yet_to_come_is_not_measured(osdsim, vector):
    """A field is complete a little before its last line ends."""
    text = MENU + "wait until 550000 clocks\nrepeat 80\nwait 10 us\nexpect level 310 60 > 0\nend\n"
    assert "outside the recording" in osdsim("run", vector(text), status=1).stderr


@pytest.mark.parametrize("internal", [0, 1])
@pytest.mark.parametrize("standard", ["pal", "ntsc"])
def test_the_screen_after_wait_picture_is_that_picture(osdsim, vector, standard, internal):
    text = f"video {standard}\n" + MENU + f"set standard={standard} INT={internal}\n"
    for word in "ONE", "TWO", "SIX":
        text += f'text 0 0 "{word}"\nwait picture\nexpect shows "{word}"\nwait 1.5 fields\n'
    osdsim("run", vector(text), "--dut", "model")


def test_text_in_doubt_is_a_picture_only_if_it_shows(osdsim, vector, failures):
    """VRAM starts unknown, and a reset may still be erasing it when the first text comes."""
    menu = "set standard=pal INT=1 HP=35 DSPON=1\n"
    osdsim("run", vector("reset\n" + menu + 'text 0 0 "A"\nwait picture\n'), "--dut", "model")
    assert list(failures("reset\n" + menu + "wait picture\n")) == ["wait picture"]


@pytest.mark.parametrize("size", [0, 1])
def test_video_as_white_as_the_text_neither_hides_it_nor_passes_for_it(failures, size):
    words = '"HELLO WORLD THIS IS TEXT"' if size == 0 else '"HELLO WORLD"'
    text = "set RAMERS=1\nwait 700 us\n" + OVERLAY + f"video pattern ramp\nset HS1={size} BLK=0\n"
    text += f"text 0 0 {words}\nwait picture\nexpect shows {words} size {size + 1} 1\n"
    false = [f"expect hides {words}", 'expect shows "."']
    assert list(failures(text + 'expect hides "OTHER"\n' + "\n".join(false))) == false


@pytest.mark.parametrize(
    ("change", "false"),
    [
        ("video off", "wait picture "),
        ("pin MUTE 0", "wait picture "),
        ("video pattern black\nwait picture", "expect level 150 15 > 2"),
    ],
)
def test_a_picture_from_before_a_change_does_not_count(failures, change, false):
    text = "set RAMERS=1\nwait 700 us\n" + OVERLAY + 'text 0 0 "A"\nwait picture\n'
    assert list(failures(f"{text}{change}\n{false}\n")) == [false]


def test_a_read_of_any_bytes_is_no_check(osdsim, vector):
    done = osdsim("run", vector("read 2\nexpect read xx xx\n"), "--tolerant", status=1)
    assert "NOTHING CHECKED" in done.stdout and "1 expectation skipped" in done.stdout


def test_a_slice_of_the_suites_expectations_can_fail():
    """`make falsify` takes them all."""
    runs = [("lc74776", "text/reverse.vec"), ("lc74794", "registers/resets.vec")]
    runs += [("lc74794", "slicer/worked-values.vec"), ("lc74787", "standards/pal.vec")]
    total = falsify.campaign(OSDSIM, [(chip, f"vectors/{name}") for chip, name in runs])
    assert total["runs"] == 2 * len(runs) and total["twins"] > 100 and not total["wrong"]
