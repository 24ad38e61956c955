"""Field sync that the chip can only recognise late: SEPIN behind an integrator, and a long pulse
that begins like a dropout. The text must stand where it does with standard sync."""

import pytest

SCREEN = 'reset\nset standard=pal VP=8 HP=32 DSPON=1\ntext 0 0 "TOP"\n'
VPS = "video vps B0 D9 02 2B 54 7D A6 CF A5 21 4A 73 9C\n"
TOP = 'expect shows "TOP"\nexpect found-top = {}\n'


def sepin(field, late):
    return (
        f"wait until {20000 * field + late} us\npin SEPIN 0\nwait 160 us\npin SEPIN 1\nwait 2 ms\n"
    )


def late_sepin(late):
    """VPS is on line 16 of the first field alone."""
    text = (
        f"video pal black\n{SCREEN}set CTL3=1 SEL2=1\n{sepin(1, late)}expect pin SYNCJDG 0\n{VPS}"
    )
    text += f"wait until 39.9 ms\n{TOP.format(41)}{sepin(2, late)}expect pin SYNCJDG 1\n"
    text += "expect pin DAV 0\nread 4\nexpect read A5 21 4A 73\n"
    return f"{text}wait until 59.9 ms\n{TOP.format(41)}"


def unserrated(standard, start, lines, first_ms, field_ms):
    """CHA counts the runs of dots in each of two fields."""
    text = f"video {standard} black\nvideo unserrated {start} {lines}\n{SCREEN}"
    text += f"wait until {first_ms} ms\n"
    return text + f"watch {field_ms} ms\nexpect rises CHA > 40\n" * 2


@pytest.mark.sweep
@pytest.mark.parametrize("late", [0, 9, 25, 32, 55, 64, 96, 128])
def test_sepin_up_to_two_lines_late(osdsim, vector, late):
    osdsim("run", vector(late_sepin(late)))


@pytest.mark.sweep
@pytest.mark.parametrize(
    "shape",
    [
        ("288p", 30, 3, 20, 20),
        ("pal", 0, 2.5, 20, 20),
        ("240p", 58, 2.2, 17, 16.7),
        ("ntsc", 12, 8, 17, 16.7),
    ],
)
def test_unserrated_field_sync_gives_text_in_every_field(osdsim, vector, shape):
    osdsim("run", vector(unserrated(*shape)))


def test_a_pulse_of_under_a_line_is_still_a_dropout(osdsim, vector):
    text = f"video 288p black\nwait 1 ms\nvideo unserrated 30 0.9\n{SCREEN}wait until 20 ms\n"
    osdsim("run", vector(f"{text}watch 20 ms\nexpect rises CHA = 0"))
