"""Traces, read back by GTKWave's own tools, and their layouts in the real GTKWave."""

import re
import shutil
import subprocess

import pytest
from PIL import Image
from support import CHIPS, ROOT

from verify.faults import opened_modules, shows_inside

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
            names.setdefault(words[3], []).append(".".join([*scope[1:], words[4]]))
    for line in body.split("\n"):
        if line[:1] == "#":
            now = int(line[1:])
        elif line and line[0] != "$":
            value, key = line[1:].split() if " " in line else (line[0], line[1:])
            for name in names[key]:
                found.setdefault(name, []).append((now, value))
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
    labelled = {name.removesuffix("_name") for name in wanted if name.endswith("_name")}
    assert wanted == {name for name in seen["HELD"] if name.split("[")[0] not in labelled}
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


VIEW_TABLE = (ROOT / "sim/trace/views.c").read_text()
VIEWS = ("serial", "vram", "characters", "dac", "slicer")


def test_the_inside_is_on_the_time_axis_of_the_model(osdsim, tmp_path):
    """The vector comes from a pipe, and the window lies in its second field."""
    text = 'video pal bars\nreset\nsend DC 00 B0 20 C0 21\ntext 0 0 "AB"\nwait 24 ms\n'
    osdsim("run", "-", "--fst", "a.fst", "--fst-from", "field:2,line:30", stdin=text)
    trace = changes(tmp_path / "a.fst")
    assert len(trace["model.CVOUT"]) > 1000
    assert trace["core.dac.cvout_o"] == trace["model.CVOUT"]
    assert trace["core.dac.level_o_name"] == trace["model.LEVEL"]
    assert trace["core.cvin_i"] == trace["in.CVIN"]
    assert [ns for ns, high in trace["core.clk_i"] if high == "1"] == [n for n, _ in trace["rtl.h"]]
    assert len(trace["core.glyph.pixel_o.dot"]) > 4
    assert trace["core.regs.HP"][0][1] == "100000"
    assert trace["core.vram.cells_q[1]"][0][1] == f"{ord('B'):09b}"


def test_the_labels_are_those_of_the_package():
    package = next(ROOT.glob("rtl/osd_pkg.*v")).read_text()
    values = {name: int(value) for name, value in re.findall(r"(\w+) = \d'd(\d+)", package)}
    lists = re.findall(r'\{("[A-Z].*?)\}', (ROOT / "sim/trace/labels.c").read_text(), re.DOTALL)
    assert len(lists) == 5
    for names in (re.findall(r"\w+", text) for text in lists):
        assert [values[name] for name in names] == list(range(len(names)))


@pytest.mark.parametrize("view", VIEWS)
def test_every_row_of_a_view_is_there_and_most_move(osdsim, tmp_path, view):
    osdsim("run", "--view", view)
    rows = re.search(rf"view_row {view}\[\] = (.*?)\{{0\}}", VIEW_TABLE, re.DOTALL)[1]
    layout = (tmp_path / f"{view}-view.gtkw").read_text()
    shown = re.findall(r"\} osd\.(.*?)(?:\[\d+:0\])?$", layout.split("@1000200")[0], re.MULTILINE)
    assert len(shown) == len(re.findall(r"\b(?:ROW|PIN)\(", rows))
    trace = changes(tmp_path / f"{view}-view.fst")
    assert len([name for name in shown if len(trace[name]) == 1]) <= 2


def test_what_does_not_exist_names_what_does(osdsim, vector):
    assert ", ".join(VIEWS) in osdsim("run", "--view", "adc", status=2).stderr
    flags = (vector("send C0 01\nwait 1 ms"), "--fst", "a.fst", "--fst-from")
    assert "command:N, dav, text, data or" in osdsim("run", *flags, "soon", status=2).stderr
    assert "field:0 to field:1, command:4\n" in osdsim("run", *flags, "field:9").stderr


def test_a_design_without_a_traced_build_gets_its_ports_and_a_picture(
    osdsim, vector, tmp_path, fault
):
    path = vector('send DD 03 B0 20 C0 01\ntext 0 0 "HELLO"\nwait 1 fields\n')
    done = osdsim("run", path, *fault(122 * 1728 + 984, "out", 0), "--png", "a.png", status=1)
    assert "holds ports alone" in done.stderr
    assert "rtl.CVOUT" in changes(tmp_path / "test-lc74794-mismatch.fst")
    line, h = map(int, re.search(r"line (\d+), h (\d+)", done.stderr).groups())
    picture = Image.open(tmp_path / "test-lc74794-mismatch.png").convert("RGB")
    x, y = (h - 264) // 2, 2 * (line - 22)
    assert picture.getpixel((x, y)) == (255, 0, 255)
    red, _, blue = picture.getpixel((x, y - 20))
    assert blue > red + 100
    assert picture.getpixel((x, y + 20)) == (48, 48, 48)
    assert picture.crop((0, 0, 300, 50)).convert("L").getextrema()[1] > 200
    assert (tmp_path / "a.png").read_bytes() == (
        tmp_path / "test-lc74794-mismatch.png"
    ).read_bytes()


@pytest.mark.toolchain
def test_a_mismatch_opens_the_faulty_module_also_from_random_state(osdsim, vector, tmp_path):
    """The fault is a register without a reset, so the second run must power on as the first did."""
    core = shutil.copytree(ROOT / "rtl", tmp_path / "core")
    glyph = core / "picture/osd_glyph.sv"
    right = "own_dots_q[12] || own_dots_q[10]"
    added = """logic [11:0] stale_q;
      always_ff @(posedge clk_i) if (first_i) stale_q <= {stale_q[10:0], stale_q[11]};
      wire top ="""
    text = glyph.read_text().replace(right, f"{right} || |(stale_q & own_q)")
    glyph.write_text(text.replace("wire top =", added))
    osdsim("build", core, "--optimise=-O0", "--out", "core.so")
    path = vector('send DD 03 B0 20 C0 21\ntext 0 0 "1 I l"\nwait 44 lines\n')
    for seed in (1, 2):
        flags = ("--power-on-seed", seed, "--fst", "a.fst", "--fst-from", "mismatch")
        assert "note:" not in osdsim("run", path, "--dut", "core.so", *flags, status=1).stderr
    layout = tmp_path / "test-lc74794-mismatch.gtkw"
    assert shows_inside(layout, "osd_glyph")
    assert opened_modules(layout)[:2] == ["mixer", "zones"]
    assert not shows_inside(layout, "osd_vram")
    assert len(changes(tmp_path / "a.fst")["core.glyph.stale_q"]) > 1
    assert "osd.core.glyph.stale_q[11:0]" in in_gtkwave(layout)["SHOWN"]
