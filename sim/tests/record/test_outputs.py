"""Outputs are written whole or not at all, whatever happens."""

import json
import os
import pty
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from PIL import Image
from support import OSDSIM, ROOT

DEMO = ROOT / "vectors/demo/menu.vec"


def only_old_files(folder, *names):
    assert {path.name for path in folder.iterdir()} == {"test.vec", *names}
    assert all((folder / name).read_text() == "old" for name in names)


@pytest.mark.parametrize("flag", ["--png", "--cvout", "--fst", "--json", "--vcd", "--sliced"])
def test_an_output_that_cannot_be_written_spoils_no_other(osdsim, vector, tmp_path, flag):
    (tmp_path / "old").write_text("old")
    other = "--cvout" if flag == "--json" else "--json"
    done = osdsim("run", vector("reset"), other, "old", flag, "absent/out", status=2)
    assert done.stderr == "absent/out: cannot write: No such file or directory\n"
    only_old_files(tmp_path, "old")


def test_the_last_frame_outlasts_the_video(osdsim, vector, tmp_path):
    start = "video pal bars\nsend DC 00\nwait 3 fields\n"
    osdsim("run", vector(start), "--png", "then.png")
    osdsim("run", vector(start + "video off\nwait 9 fields\n"), "--png", "later.png")
    then, later = (np.array(Image.open(tmp_path / name), int) for name in ("then.png", "later.png"))
    assert then.std() > 50
    assert np.abs(then - later).mean() < 1


@pytest.mark.parametrize("standard", ["D1", "DD"])
def test_two_fields_make_a_frame(osdsim, vector, standard):
    osdsim("run", vector(f"reset\nsend {standard} 00\nwait 2 fields\n"), "--png", "out.png")


def test_no_complete_frame_is_an_error(osdsim, vector, tmp_path):
    (tmp_path / "old").write_text("old")
    path = vector("send DD 00\nwait 1 fields")
    assert "frame" in osdsim("run", path, "--png", "new.png", "--json", "old", status=2).stderr
    only_old_files(tmp_path, "old")


@pytest.mark.parametrize("font", ["absent.mcm", "cut.mcm"])
def test_a_missing_or_cut_font_is_refused(osdsim, tmp_path, font):
    (tmp_path / "cut.mcm").write_text("MAX7456\n" + "01010101\n" * 100)
    assert osdsim("run", DEMO, "--font", font, status=2).stderr.startswith(f"{font}:")


def test_an_input_is_never_overwritten(osdsim, vector):
    path = vector("reset")
    osdsim("run", path, "--json", "./test.vec", status=2)
    assert path.read_text() == "reset"


@pytest.mark.parametrize("flag", ["--png", "--cvout", "--fst"])
def test_pictures_and_traces_take_a_single_vector(osdsim, flag):
    assert "single vector" in osdsim("run", DEMO, DEMO, flag, "out", status=2).stderr


@pytest.mark.parametrize("flag", ["--png", "--cvout", "--fst", "--json"])
def test_a_full_disk_is_reported(osdsim, vector, flag):
    path = vector("send DD 00\nwait 2.1 fields")
    short = ["--fst-for", "1line"] if flag == "--fst" else []
    assert "No space left" in osdsim("run", path, flag, "/dev/full", *short, status=2).stderr


@pytest.mark.parametrize(("flag", "length"), [("--cvout", "3000 s"), ("--fst", "5 ms")])
def test_a_disk_that_fills_midway_leaves_the_old_file(vector, tmp_path, flag, length):
    (tmp_path / "old").write_text("old")
    done = subprocess.run(
        [OSDSIM, "run", vector(f"send DD 00\nwait {length}"), flag, tmp_path / "old"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "cannot write" in done.stderr
    only_old_files(tmp_path, "old")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_old_files(vector, tmp_path, number):
    (tmp_path / "old").write_text("old")
    command = [OSDSIM, "run", vector("wait 100 s"), "--cvout", "old", "--fst", "new.fst"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        while run.poll() is None and not any(p.stat().st_size for p in tmp_path.glob("old.*")):
            time.sleep(0.01)
        run.send_signal(number)
        assert "interrupted" in run.stderr.read()
    assert run.returncode == -number
    only_old_files(tmp_path, "old")


def test_a_closed_pipe_is_reported(vector, tmp_path):
    (tmp_path / "old").write_text("old")
    command = [OSDSIM, "run", vector("wait 100 s"), "--cvout", "-", "--json", "old"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as run:
        assert len(run.stdout.read(1000)) == 1000
        run.stdout.close()
        assert b"pipe was closed" in run.stderr.read()
    assert run.returncode == 2
    only_old_files(tmp_path, "old")


def test_progress_shows_on_a_terminal(vector):
    screen, terminal = pty.openpty()
    with subprocess.Popen([OSDSIM, "run", vector("wait 100 s")], stderr=terminal) as run:
        os.close(terminal)
        shown = os.read(screen, 200)
        run.terminate()
    os.close(screen)
    assert b"s simulated" in shown


def test_users_text_stays_text_in_json(osdsim, vector, tmp_path):
    name = 'a"b\\c\n\u00e9\udcff.vec'
    path = vector('clause </x>"\\\nexpect reg VP 1\n', name)
    osdsim("run", path.name, path.name, "--json", "out.json", status=1)
    vectors = json.loads((tmp_path / "out.json").read_text())["vectors"]
    assert [v["file"] for v in vectors] == [name.replace("\udcff", "\ufffd")] * 2
    assert vectors[0]["clauses"][0]["name"] == '</x>"\\'


def test_cvout_has_every_clock_and_no_more(osdsim, vector, tmp_path):
    osdsim("run", vector("wait 12345 clocks"), "--cvout", "out.mv")
    assert (tmp_path / "out.mv").stat().st_size == 2 * 12345


def test_bench_writes_its_keys(osdsim, tmp_path):
    osdsim("bench", "--rounds", 1, "--fields", 1, "--json", "out.json")
    figures = json.loads((tmp_path / "out.json").read_text())
    assert [load["name"] for load in figures["loads"]] == ["text", "overlay", "slicer"]
    assert all(figures[key] > 0 for key in ("lockstep_hz", "bare_rtl_hz", "model_hz"))
    ratio = figures["loads"][0]["lockstep_ratio"]["bare_rtl"]
    assert ratio == pytest.approx(figures["lockstep_hz"] / figures["bare_rtl_hz"], abs=1e-3)


@pytest.mark.parametrize(
    "arguments", [(), ("walk",), ("run",), ("run", "a.vec", "--nope"), ("random", "--fields", "0")]
)
def test_bad_usage_is_exit_2(osdsim, arguments):
    assert osdsim(*arguments, status=2).stderr
