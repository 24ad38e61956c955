"""Traces, read back by GTKWave's own tools, and their layouts in the real GTKWave."""

import re
import subprocess

import pytest
from support import CHIPS

LINE_NS = 64000
LIST_TRACES = """
foreach name [gtkwave::getDisplayedSignals] { puts "SHOWN $name" }
for {set i 0} {$i < [gtkwave::getNumFacs]} {incr i} { puts "HELD [gtkwave::getFacName $i]" }
puts "VIEW [gtkwave::getWindowStartTime] [gtkwave::getMarker] [gtkwave::getWindowEndTime]"
gtkwave::/File/Quit
"""


def changes(path):
    """Each signal's (nanoseconds, value) pairs."""
    dump = subprocess.run(["fst2vcd", path], check=True, capture_output=True, text=True).stdout
    head, body = dump.split("$enddefinitions $end")
    names, scope, found, now = {}, [], {}, 0
    for words in map(str.split, head.splitlines()):
        if words[:1] in (["$scope"], ["$upscope"]):
            scope = [*scope, words[2]] if words[0] == "$scope" else scope[:-1]
        elif words[:1] == ["$var"]:
            names[words[3]] = ".".join([*scope[1:], words[4]])
    for line in body.split("\n"):
        if line[:1] == "#":
            now = int(line[1:])
        elif line and line[0] != "$":
            value, key = line[1:].split() if " " in line else (line[0], line[1:])
            found.setdefault(names[key], []).append((now, value))
    return found


def span(trace):
    return trace["rtl.h"][0][0], trace["rtl.h"][-1][0]


def in_gtkwave(layout):
    script = layout.with_suffix(".tcl")
    script.write_text(LIST_TRACES)
    command = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", "gtkwave", "-S", script, layout]
    lines = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout.splitlines()
    return {
        kind: [line.split(" ", 1)[1] for line in lines if line.startswith(kind)]
        for kind in ("SHOWN", "HELD", "VIEW")
    }


def test_a_window_in_time_holds_what_cvout_holds(osdsim, vector, tmp_path):
    path = vector("send DD 03\nwait 3 ms\n")
    osdsim(
        "run", path, "--cvout", "a.mv", "--fst", "a.fst", "--fst-from", "2ms", "--fst-for", "70us"
    )
    trace = changes(tmp_path / "a.fst")
    assert span(trace) == (2000000, 2069962)
    samples = memoryview((tmp_path / "a.mv").read_bytes()).cast("h")
    assert len(trace["rtl.CVOUT"]) > 1000
    assert all(samples[round(ns * 0.027)] == 12 * int(code, 2) for ns, code in trace["rtl.CVOUT"])
    assert trace["model.CVOUT"] == trace["rtl.CVOUT"]
    assert {name for _, name in trace["rtl.LEVEL"]} == {"SYNC", "PEDESTAL", "BURST", "BLUE"}
    assert trace["mismatch"] == [(2000000, "0")]


@pytest.mark.parametrize(
    ("when", "signal", "value"),
    [("field:2,line:40", "rtl.line", f"{40:010b}"), ("dav", "rtl.DAV", "0")]
    + [("command:4", "rtl.COMMAND", "4_display")],
)
def test_a_window_opens_on_its_trigger(osdsim, vector, tmp_path, when, signal, value):
    path = vector("video pal\nvideo vps" + " 55" * 13 + "\nwait 5 ms\nsend C0 01\nwait 20 ms\n")
    osdsim("run", path, "--fst", "a.fst", "--fst-from", when, "--fst-for", "2 lines")
    trace = changes(tmp_path / "a.fst")
    moment = next(ns for ns, held in trace[signal] if held == value)
    assert span(trace)[1] - moment == pytest.approx(2 * LINE_NS, abs=50)
    assert re.search(rf"^\*\S+ {moment}$", (tmp_path / "a.gtkw").read_text(), re.MULTILINE)
    if when.startswith("field"):
        assert moment == pytest.approx((312 + 40) * LINE_NS, abs=1000)


def test_a_window_that_never_opens_writes_nothing(osdsim, vector, tmp_path):
    assert (
        "not written"
        in osdsim("run", vector("reset"), "--fst", "a.fst", "--fst-from", "dav").stderr
    )
    assert not list(tmp_path.glob("a.*"))


@pytest.mark.toolchain
@pytest.mark.parametrize("chip", CHIPS)
def test_gtkwave_finds_every_signal_of_the_layout(osdsim, vector, tmp_path, chip):
    osdsim("run", vector("send DD 03\nwait 2 lines"), "--chip", chip, "--fst", "a b.fst")
    layout = tmp_path / "a b.gtkw"
    wanted = set(re.findall(r"^(?:\+\{.*\} )?(osd\..*)", layout.read_text(), re.MULTILINE))
    assert {"osd.rtl.CVOUT[8:0]", "osd.model.DSPON", "osd.in.CVIN[7:0]"} <= wanted
    seen = in_gtkwave(layout)
    assert wanted == set(seen["HELD"])
    assert wanted <= set(seen["SHOWN"])


def test_a_late_mismatch_leaves_a_short_trace_that_opens_on_it(osdsim, vector, tmp_path, fault):
    clock = 100 * 540000 + 1234
    path = vector('send DD 03 C0 01\ntext 0 0 "A"\nwait 101 fields\n')
    osdsim("run", path, *fault(clock, "out", 3), status=1)
    dump = tmp_path / "test-lc74794-mismatch.fst"
    assert dump.stat().st_size < 5e6
    moment = clock * 1000 // 27
    trace = changes(dump)
    assert [ns for ns, flag in trace["mismatch"] if flag == "1"] == [moment]
    assert (moment, "CVOUT") in trace["differs"]
    assert moment - span(trace)[0] > 4 * LINE_NS
    start, marker, end = map(int, in_gtkwave(dump.with_suffix(".gtkw"))["VIEW"][0].split())
    assert start < marker == moment < end
    assert end - start < LINE_NS
