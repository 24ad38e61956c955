"""The exit status, the last line and the JSON say the same."""

import json

import pytest

HOLDS, FAILS, IDLE = "expect pin OSC_ON 1\n", "expect pin OSC_ON 0\n", "wait 1 us\n"


@pytest.mark.parametrize(
    "texts, flags, last",
    [
        ([FAILS, HOLDS], [], "FAIL 2 vectors: 1 failed, 1 passed"),
        ([IDLE, HOLDS], [], "NOTHING CHECKED in 2 vectors: 1 checked nothing, 1 passed"),
        ([HOLDS, HOLDS], [], "PASS 2 vectors: 2 passed"),
        ([IDLE], ["--cvout", "o.mv"], "NOTHING CHECKED in"),
        ([HOLDS], ["--view", "serial", "--fst-from", "0us"], "PASS"),
        ([FAILS], ["--view", "serial", "--fst-from", "0us"], "FAIL"),
    ],
)
def test_run(osdsim, vector, tmp_path, texts, flags, last):
    passes = last.startswith("PASS")
    paths = [vector(text, f"{n}.vec") for n, text in enumerate(texts)]
    done = osdsim("run", *paths, "--tolerant", "--json", "v.json", *flags, status=int(not passes))
    assert done.stdout.splitlines()[-1].startswith(last)
    assert json.loads((tmp_path / "v.json").read_text())["pass"] is passes


def test_a_run_for_an_output_alone_gives_no_verdict(osdsim, vector):
    done = osdsim("run", vector(IDLE), "--tolerant", "--cvout", "o.mv")
    assert done.stdout.startswith("RECORDED")


def test_no_pass_is_printed_before_an_output_fails(osdsim, vector):
    done = osdsim("run", vector(HOLDS), "--png", "o.png", status=2)
    assert "no complete frame" in done.stderr and not done.stdout


@pytest.mark.parametrize("planted", [False, True])
def test_random(osdsim, tmp_path, fault, planted):
    flags = fault(700, "out", 3) if planted else ()
    done = osdsim("random", "--fields", 1, "--json", "v.json", *flags, status=int(planted))
    assert done.stdout.splitlines()[-1].startswith("FAIL seed 1" if planted else "PASS seed 1")
    assert json.loads((tmp_path / "v.json").read_text())["pass"] is not planted


def test_replay_with_rows_that_contradict_each_other(osdsim, vector, tmp_path):
    osdsim("run", vector('set DSPON=1\ntext 0 0 "ABA"\nwait 1 ms\n'), "--vcd", "bus.vcd")
    rows = vector('1 0 "XYZ"\n', "rows.txt")
    done = osdsim("replay", "bus.vcd", "--rows", rows, "--json", "v.json", status=1)
    assert done.stdout.splitlines()[-1].startswith("FAIL") and "conflict" in done.stderr
    assert json.loads((tmp_path / "v.json").read_text())["pass"] is False
