"""osdsim.h, called through ctypes: a library that exits or crashes takes the test with it."""

import ctypes
import json
import os
import subprocess

import pytest
from support import BUILD, ROOT

pytestmark = pytest.mark.toolchain

CS, SCLK, SIN, CS2, SCL, SDA = (1 << n for n in (9, 10, 11, 16, 18, 19))
CVOUT, LEVEL, DAV = 0x1FF, 0xF << 9, 1 << 21
VPS = "video vps B1 04 A0 00 00 00 00 00 C3 76 3F 41 FF"


class Sim:
    def __init__(self, *flags):
        self.lib = ctypes.CDLL(str(BUILD / "lib/libosdsim.so"))
        self.lib.osdsim_open.restype = ctypes.c_void_p
        self.lib.osdsim_time.restype = self.lib.osdsim_breaches.restype = ctypes.c_uint64
        words = (ctypes.c_char_p * (len(flags) + 1))(*(str(f).encode() for f in flags))
        self.handle = ctypes.c_void_p(self.lib.osdsim_open(words))

    def __getattr__(self, name):
        call = getattr(self.lib, f"osdsim_{name}")
        return lambda *more: call(
            self.handle, *(m.encode() if isinstance(m, str) else m for m in more)
        )

    def delay(self, nanoseconds):
        self.lib.osdsim_delay(self.handle, ctypes.c_uint64(nanoseconds))

    def send(self, *values, low=250, high=250, gap=300, hold=2000, rest=1000):
        self.set(CS, 0)
        for value in values:
            for bit in range(8):
                self.set(SIN, value >> bit & 1)
                self.set(SCLK, 0)
                self.delay(low)
                self.set(SCLK, 1)
                self.delay(high)
            self.delay(gap)
        self.delay(max(0, hold - high - gap))
        self.set(CS, 1)
        self.delay(rest)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_pins_and_statements_drive_the_same_chip(capfd, tmp_path):
    sim = Sim("--json", "v.json")
    assert [sim.do(s) for s in ("# mine", "chip lc74776", "option sync-level 1.4", "reset")] == [
        0
    ] * 4
    sim.send(0xA0, 0x0A)
    assert sim.do("expect reg VP 10") == 0
    assert sim.do("expect reg VP 11") == 1
    assert sim.do("set MUT=1\nwait 2 us") == 0 and sim.running()
    assert (sim.get(LEVEL), sim.get(CVOUT)) == (1, round(1970 / 12))  # the datasheet's pedestal
    assert sim.close() == 1
    (run,) = json.loads((tmp_path / "v.json").read_text())["vectors"]
    assert (run["chip"], run["failures"][0]["line"]) == ("lc74776", 6)
    assert "cosim:6: expect failed" in capfd.readouterr().err


def test_short_delays_add_up_to_whole_clocks(capfd):
    sim = Sim()
    for _ in range(1000):
        sim.delay(7)
    assert sim.time() == 7000 and sim.close() == 0
    assert "189 clocks agreed" in capfd.readouterr().out


def test_a_vector_runs_first_and_a_repeat_may_come_line_by_line(vector):
    sim = Sim(vector(f"video pal\n{VPS}\nreset\nwait dav\nread 4"))
    assert sim.do("expect read C3 76 3F 41") == 0
    before = sim.time()
    assert [sim.do(s) for s in ("REPEAT 3", "wait 1 us", "end")] == [0, 0, 0]
    assert sim.time() - before in (2999, 3000, 3001) and sim.close() == 0


@pytest.mark.parametrize(
    "timing, symbol",
    [
        ({}, None),
        ({"low": 200, "high": 200, "gap": 1000}, None),
        ({"low": 199, "gap": 1000}, "tW(SCLK)"),
        ({"high": 199, "gap": 1000}, "tW(SCLK)"),
        ({"gap": 199}, "tword"),
        ({"hold": 1999}, "tH(CS)"),
        ({"rest": 999}, "tW(CS)"),
    ],
)
def test_each_serial_minimum_is_held_to_the_nanosecond(capfd, timing, symbol):
    sim = Sim()
    sim.delay(1234)
    sim.send(0xA0, 0x0A, **timing)
    sim.send(0xA0, 0x0B, **timing)
    assert bool(sim.breaches()) == bool(symbol) and sim.close() == 0
    report = capfd.readouterr().err
    assert f"({symbol})" in report if symbol else report == ""


def test_statements_keep_the_timing_unless_told_not_to(capfd):
    sim = Sim("--chip", "lc74776")
    sim.delay(17)
    assert sim.do('reset\nset VP=3 VPM=1\ntext 0 0 "AB"\nread 3\nread 2') == 0
    assert sim.breaches() == 0
    assert sim.do("timing read 60\nread 1") == 0
    assert sim.close() == 0 and "(tLOW)" in capfd.readouterr().err


@pytest.mark.parametrize("commands, warns", [("C0 01 C4 00", True), ("C0 01 C0 00 C4 01", False)])
def test_ramers_wants_the_display_off(capfd, commands, warns):
    sim = Sim()
    sim.send(*bytes.fromhex(commands))
    assert sim.close() == 0
    assert capfd.readouterr().err.count("RAMERS with the display on") == warns


@pytest.mark.parametrize(
    "mistake, cause",
    [
        (lambda s: s.do("set LC=1"), "cosim:2: the lc74794 has no field 'LC'"),
        (lambda s: s.do("set VP=64"), "from 0 to 63"),
        (lambda s: s.do('text 0 0 "Ω"'), "no glyph for 'Ω'"),
        (lambda s: s.do("video picture no.y4m"), "no.y4m: cannot read"),
        (lambda s: s.do("option h-trim 3"), "give them first"),
        (lambda s: s.do("chip lc74787"), "already running"),
        (lambda s: s.do("expect read 00"), "read"),
        (lambda s: s.do("wait 1e9 s"), "limit"),
        (lambda s: s.do("end"), "end without a repeat"),
        (lambda s: s.do("repeat 2") or s.delay(1), "a repeat has no end"),
        (lambda s: s.do(None), "without a statement"),
        (lambda s: s.delay(2**64 - 1), "limit"),
        (lambda s: s.set(SCL, 0), "no logic input of the lc74794"),
        (lambda s: s.set(0, 0), "no logic input"),
        (lambda s: s.get(1 << 30), "no output"),
        (lambda s: s.input("o.mv"), "would overwrite the input"),
    ],
)
def test_after_bad_input_calls_return_and_close_tells(capfd, tmp_path, mistake, cause):
    (tmp_path / "o.mv").write_text("old")
    sim = Sim("--cvout", "o.mv")
    assert sim.do("reset") == 0
    mistake(sim)
    stopped_at = sim.time()
    sim.delay(10**12)
    assert (sim.running(), sim.get(DAV), sim.do("reset"), sim.time()) == (0, 0, 2, stopped_at)
    assert sim.close() == 2 and cause in capfd.readouterr().err
    assert os.listdir(tmp_path) == ["o.mv"] and (tmp_path / "o.mv").read_text() == "old"


@pytest.mark.parametrize(
    "flags",
    [
        ["--help"],
        ["--nonsense"],
        ["--png"],
        ["a", "b"],
        ["--font", "no"],
        ["--chip", "x"],
        ["no.vec"],
    ],
)
def test_bad_flags_end_in_status_2(capfd, flags):
    sim = Sim(*flags)
    sim.set(CS, 0)
    assert (sim.do("reset"), sim.get(DAV), sim.close()) == (2, 0, 2) and capfd.readouterr().err


def test_bad_set_up_is_refused_at_once_although_it_runs_later():
    sim = Sim()
    assert (sim.do("video pal"), sim.do("video noise loud"), sim.close()) == (0, 2, 2)


def test_a_mismatch_stops_the_run_and_leaves_a_trace(fault, capfd, tmp_path):
    sim = Sim(*fault(500, "out", 3))
    sim.delay(10**9)
    assert sim.time() < 10**7 and (sim.running(), sim.do("reset"), sim.close()) == (0, 1, 1)
    assert "clock 500" in capfd.readouterr().err and list(tmp_path.glob("cosim-*-mismatch.fst"))


def test_a_program_that_did_nothing_does_not_pass(capfd):
    assert Sim().close() == 1 and "NOTHING CHECKED" in capfd.readouterr().out


def build(tmp_path, compiler, source):
    flags = [f"-I{ROOT}/sim/cosim", f"-I{ROOT}/cmodel", f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib"]
    subprocess.run(
        [*compiler, "-Wall", "-Werror", source, *flags, "-losdsim", "-o", "p"], check=True
    )
    return tmp_path / "p"


def test_the_example_is_short_and_also_compiles_as_cpp(tmp_path):
    source = ROOT / "sim/cosim/examples/label.c"
    assert len(source.read_text().splitlines()) < 60
    done = subprocess.run(build(tmp_path, ["c++", "-xc++"], source), capture_output=True, text=True)
    assert (
        done.returncode == 0 and "clocks agreed, 1 expectation" in done.stdout and not done.stderr
    )


def test_a_closed_pipe_is_an_error_and_an_exit_without_close_leaves_nothing(tmp_path, vector):
    source = vector(
        """#include <osdsim.h>
        int main(int argc, char **argv) {
            osdsim *sim = osdsim_open((const char *const *)argv + 1);
            osdsim_delay(sim, 2000000);
            return argc > 3 ? 7 : osdsim_close(sim);
        }""",
        "p.c",
    )
    program = build(tmp_path, ["cc"], source)
    reader, writer = os.pipe()
    os.close(reader)
    assert subprocess.run([program, "--cvout", "-"], stdout=writer).returncode == 2
    os.close(writer)
    assert subprocess.run([program, "--cvout", "o.mv", "--tolerant"]).returncode == 7
    assert sorted(os.listdir(tmp_path)) == ["p", "p.c"]
