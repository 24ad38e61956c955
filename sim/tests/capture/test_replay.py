"""`osdsim replay`: channels, explanations, timing, and the picture that a capture gives."""

import json
import re

import numpy as np
import pytest
from captures import Host, listed, write
from PIL import Image
from support import CHIPS, ROOT


def replay(osdsim, host, *args, **kwargs):
    return osdsim("replay", "-", *args, stdin=host.vcd(), **kwargs)


def test_channels_by_activity_and_by_name(osdsim):
    host = Host().send("80 00 90 41 42").i2c("7C F5 01").send("C0 01")
    for names, reason in (
        (["D4", "D0", "D3", "D1", "D2"], "activity"),
        (["OSD_CS#", "Clock", "spi mosi", "I2C SCL", "sda"], "name"),
    ):
        result = osdsim("replay", "-", "--list", stdin=host.vcd(names))
        assert re.findall(rf"is channel '(.*)', guessed by {reason}", result.stderr) == names
        assert listed(result) == ["80 00 90 41 42", "C0 01"]
        assert listed(result, "i2c:") == ["7C F5 01"] and "COMMAND13" in result.stdout


@pytest.mark.parametrize(
    "args, cause",
    [
        (["--cs", "D7"], "'D7'. The capture's channels are 'CS', 'SCLK', 'SIN', 'SCL', 'SDA'"),
        (["--cs", "CS", "--sin", "CS"], "two pins"),
        (["--samplerate", "fast"], "--samplerate takes"),
        (["--max-idle", "0"], "--max-idle takes"),
        (["--chip", "max7456"], "--chip takes"),
    ],
)
def test_bad_flags(osdsim, args, cause):
    assert cause in replay(osdsim, Host().send("C0 01"), "--list", *args, status=2).stderr


def test_no_bus_in_sight(osdsim):
    result = osdsim("replay", "-", "--list", stdin=Host().vcd(list("abcde")), status=2)
    assert "use --cs" in result.stderr and "'a', 'b'" in result.stderr


@pytest.mark.parametrize(
    "chip, frame, words",
    [
        ("lc74794", "8B 17 90 48 C9", ["V = 11", "H = 23", '"HI"', "1 with the character attr"]),
        ("lc74787", "91 48 C9", ["attribute on", '"H<C9>"']),
        ("lc74794", "D9 05", ["PAL, 525 lines", "internal", "background colour green"]),
        ("lc74787", "DD 00 F8 1A", ["PAL-N", "COMMAND9", "LNB = 3", "colour red"]),
        ("lc74794", "F5 00 FB 00", ["COMMAND12", "FB 00: not a command"]),
        ("lc74776", "FB 00 8C 00", ["COMMAND18", "off the screen"]),
    ],
)
def test_explanations(osdsim, chip, frame, words):
    text = replay(osdsim, Host().send(frame), "--list", "--chip", chip).stdout
    assert all(line.startswith("  # ") for line in text.splitlines()[1:])
    assert [word for word in words if word not in text] == []


@pytest.mark.parametrize("chip", CHIPS)
def test_every_field_has_a_meaning(osdsim, chip):
    every = " ".join(f"{first:02X} 7F" for first in range(0xA0, 0x100))
    host = Host().send(f"{every} 80 00 91").i2c(f"7C {every[-96:]}")
    fields = re.findall(r"\w+ = \d+.*", replay(osdsim, host, "--list", "--chip", chip).stdout)
    assert len(fields) > 500 and [f for f in fields if not re.search(r": \S.*\S$", f)] == []


def test_bit_order_hint(osdsim):
    backwards = Host().send("8B 00").send("01 00 09 12").send("03 80")
    assert "with --msb-first" in replay(osdsim, backwards, "--list").stderr
    result = replay(osdsim, backwards, "--list", "--msb-first")
    assert listed(result) == ["D1 00", "80 00 90 48", "C0 01"] and "hint" not in result.stderr


def test_cut_frames(osdsim):
    host = Host().send("80 00 90")
    host.rows = host.rows[:-6]
    result = replay(osdsim, host, "--list")
    assert listed(result) == ["80 00"] and "5 more bits" in result.stdout
    assert "cut short" in result.stderr


def breaches(result):
    return set(re.findall(r"breach at [\d.]+ ms: (.*) is ([\d.]+) ns", result.stderr))


# Each rule, with timing that meets it exactly, and the argument that is then made 10 ns shorter.
@pytest.mark.parametrize(
    "rule, least, bus, timing, key",
    [
        ("SCLK high", 200, "send", {"high": 200, "setup": 300}, "high"),
        ("SCLK low", 200, "send", {"low": 200, "setup": 300}, "low"),
        ("CS high", 1000, "send", {"rest": 1000}, "rest"),
        ("CS hold", 2000, "send", {"hold": 2000}, "hold"),
        ("SIN setup", 200, "send", {"setup": 200}, "setup"),
        ("SIN hold", 200, "send", {"high": 400, "setup": 700}, "high"),
        ("word time", 4200, "send", {"high": 200, "low": 200, "gap": 1000}, "gap"),
        ("SCL low", 4700, "i2c", {"low": 4700}, "low"),
        ("SCL high", 4000, "i2c", {"high": 4000, "low": 7000}, "high"),
        ("SCL period", 10000, "i2c", {"high": 5000, "low": 5000}, "high"),
        ("SDA setup", 250, "i2c", {"setup": 250}, "setup"),
        ("START hold", 4000, "i2c", {"start": 4000}, "start"),
        ("STOP setup", 4000, "i2c", {"stop": 4000}, "stop"),
        ("bus release", 4700, "i2c", {"rest": 4700}, "rest"),
    ],
)
def test_timing(osdsim, rule, least, bus, timing, key):
    for shorter, wanted in ((0, set()), (10, {(rule, str(least - 10))})):
        host = Host()
        for _ in range(2):
            getattr(host, bus)("A5 2A", **{**timing, key: timing[key] - shorter})
        assert breaches(replay(osdsim, host, "--list", "--samplerate", "100M")) == wanted


def test_cs_setup_and_its_time(osdsim):
    host = Host().set("SCLK", 0, 1000).set("CS", 0, 150).set("SCLK", 1, 3000).set("CS", 1, 1000)
    assert "at 0.011150 ms: CS setup is 150 ns" in replay(osdsim, host, "--list").stderr


def test_coarse_samples_prove_no_breach(osdsim):
    host = Host().send("A5 2A", low=200, high=200, gap=1100).send("A5", low=210, high=210)
    result = osdsim("replay", "-", "--list", stdin=host.sigrok_csv(6_000_000))
    assert listed(result) == ["A5 2A", "A5"]
    assert not breaches(result) and "too coarse" in result.stderr


def test_idle_time(osdsim):
    host = Host().send("D1 00").wait(300 * 10**9).send("C0 01")
    for args, last in (([], 100), (["--max-idle", "5"], 5), (["--max-idle", "off"], 300_000)):
        vector = replay(osdsim, host, "--save", "-", *args).stdout
        start = float(re.findall(r"wait until ([\d.]+) us\nsend C0 01", vector)[0])
        assert start / 1000 == pytest.approx(last, abs=0.1)


def test_save_keeps_the_capture_and_old_outputs(osdsim, tmp_path):
    path = write(tmp_path / "a.vcd", Host().send("D1 00").vcd())
    assert "overwrite" in osdsim("replay", path, "--save", path, status=2).stderr
    saved = write(tmp_path / "a.vec", "old")
    osdsim("replay", path, "--save", saved, "--png", tmp_path / "no" / "a.png", status=2)
    assert saved.read_text() == "old"


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.sweep
def test_traffic_replays_to_the_same_picture(osdsim, tmp_path, chip):
    vector, vcd, first, second = (tmp_path / name for name in ("a.vec", "a.vcd", "1.png", "2.png"))
    osdsim("font", "screen", vector, "--chip", chip)
    osdsim("run", vector, "--vcd", vcd, "--png", first)
    result = osdsim("replay", vcd, "--chip", chip, "--png", second)
    wanted = np.array(Image.open(first))
    assert wanted.std() > 30 and np.array_equal(np.array(Image.open(second)), wanted)
    assert not breaches(result)


def test_the_colour_demo_replays_to_the_same_picture(osdsim, tmp_path):
    osdsim("run", ROOT / "vectors/demo/menu.vec", "--vcd", "a.vcd", "--png", "1.png")
    osdsim("replay", "a.vcd", "--png", "2.png")
    assert (tmp_path / "1.png").read_bytes() == (tmp_path / "2.png").read_bytes()


def test_reset_channel(osdsim, tmp_path):
    host = Host().send("A0 05").set("SDA", 0, 2000).set("SDA", 1, 2000).send("B0 07")
    vcd = host.vcd(["CS", "SCLK", "SIN", "spare", "/RST"])
    result = osdsim("replay", "-", "--list", "--save", "a.vec", stdin=vcd)
    assert "RST goes low at 0.031000 ms" in result.stdout
    with (tmp_path / "a.vec").open("a") as vector:
        vector.write("expect reg VP 0\nexpect reg HP 7\n")
    osdsim("run", "a.vec")


def test_saved_vector_reaches_the_chip(osdsim, tmp_path):
    """The slow host's first character meets the erase, and its second does not."""
    host = Host().send("D1 00").i2c("7C F5 03").i2c("D0 F5 01").i2c("7D FF FF")
    host.send("80 00 C4 90 41 42", gap=200_000)
    saved = tmp_path / "a.vec"
    replay(osdsim, host, "--save", saved)
    with saved.open("a") as vector:
        vector.write("expect reg VPM 3\nexpect cell 0 0 FF\nexpect cell 0 1 42\n")
    assert "read:" in osdsim("run", saved).stdout


def test_verdicts_and_errors_name_the_capture(osdsim, tmp_path, fault):
    write(tmp_path / "my vcr.vcd", Host().send("D1 00").wait(4000 * 10**9).send("C0 01").vcd())
    done = osdsim("replay", "my vcr.vcd", "--json", "a.json", *fault(900, "out", 0), status=1)
    assert "FAIL my vcr.vcd (" in done.stdout and "\nmy vcr.vcd: mismatch at" in done.stderr
    assert "reproduce: osdsim replay 'my vcr.vcd' --json" in done.stderr
    assert json.loads((tmp_path / "a.json").read_text())["vectors"][0]["file"] == "my vcr.vcd"
    assert (tmp_path / "my vcr-lc74794-mismatch.fst").exists()
    done = osdsim("replay", "my vcr.vcd", "--max-idle", "off", status=2)
    assert done.stderr.splitlines()[-1].startswith("my vcr.vcd: the run is longer")
