"""The limit of an hour counts everything that takes time."""

import json

import pytest

HOUR_CLOCKS = 3600 * 27_000_000
CAUSE = "limit of 3600 s"
TRAFFIC = [
    ("lc74794", "send 80 00 90 41"),
    ("lc74794", 'text 0 0 "A LONG LINE"'),
    ("lc74794", "read 7"),
    ("lc74794", "reset"),
    ("lc74776", "read 7"),
    ("lc74776", "i2c write 7C F5 more\ni2c read 7D 3"),
    ("lc74794", "send C0\ntiming serial 50\ntiming read 70\nread 1"),
]


@pytest.mark.parametrize("chip, body", TRAFFIC)
def test_traffic_counts_to_the_clock(osdsim, vector, chip, body):
    """A last line that is no statement shows that the check got there, and saves the hour."""
    text = f"chip {chip}\nrepeat 5\n{body}\nend\n"
    taken = json.loads(osdsim("run", vector(text), "--json", "-").stdout)["clocks"]
    for more, cause in ((0, "unknown statement"), (1, CAUSE)):
        path = vector(f"{text}wait {HOUR_CLOCKS - taken + more} clocks\nstop\n")
        assert cause in osdsim("run", path, status=2).stderr


@pytest.mark.parametrize(
    "body",
    [
        "wait dav",
        "timing serial 100000\nsend C0",
        "send C0\ntiming serial 100000",
        'expect text 0 0 "A"\n' * 4000,
    ],
    ids=["dav", "send", "send in later passes", "cells"],
)
def test_a_long_repeat_is_refused_before_it_runs(osdsim, vector, body):
    path = vector(f"expect reg VP 1\nrepeat 100000\n{body}\nend\n")
    message = osdsim("run", path, status=2).stderr
    assert CAUSE in message and "expect failed" not in message


def test_waits_for_a_pin_count_as_they_turn_out(osdsim, vector):
    text = "repeat 100000\nwait pin DAV {}\nend\n"
    osdsim("run", vector(text.format(1)), "--dut", "model")
    assert CAUSE in osdsim("run", vector(text.format(0)), "--dut", "model", status=2).stderr
