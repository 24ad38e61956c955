"""A simulator's VCD of a whole design."""

import re
import subprocess

import pytest
from captures import Host, listed
from support import CHIPS, ROOT

FRAMES = ["80 02 90 48 49", "C0 01"]
HOST = Host().send(FRAMES[0]).send(FRAMES[1])
CHANGES = HOST.vcd().partition("$enddefinitions")[2]


def scope(name, *contents):
    return f"$scope module {name} $end\n{''.join(contents)}$upscope $end\n"


def wires(**ids):
    return "".join(f"$var wire 1 {code} {name} $end\n" for name, code in ids.items())


def dump(*scopes, changes=CHANGES, step="1 ns"):
    return f"$timescale {step} $end\n{''.join(scopes)}$enddefinitions{changes}"


CROWD = wires(**{f"net{i}": f"n{i}" for i in range(5000)})


def test_the_bus_is_found_among_thousands(osdsim):
    cpu = scope("cpu", CROWD, wires(clk="a", enable="b", data="c"))
    text = dump(scope("tb", cpu, scope("board", scope("osd", wires(cs_n=0, sck=1, mosi=2)))))
    result = osdsim("replay", "-", "--list", stdin=text)
    assert listed(result) == FRAMES and "CS is channel 'tb.board.osd.cs_n'" in result.stderr


def test_any_variable_can_be_named(osdsim):
    text = dump(scope("tb", CROWD, wires(p=0, q=1, r=2)))
    assert "--cs" in osdsim("replay", "-", "--list", stdin=text, status=2).stderr
    flags = ["--cs", "p", "--sclk", "tb.q", "--sin", "R"]
    assert listed(osdsim("replay", "-", "--list", *flags, stdin=text)) == FRAMES


@pytest.mark.parametrize("crowd", ["", CROWD], ids=["few", "many"])
def test_scopes_tell_equal_names_apart(osdsim, crowd):
    flash, osd = wires(cs="x", sclk="y", sin="z"), wires(cs=0, sclk=1, sin=2)
    text = dump(scope("tb", crowd, scope("flash", flash), scope("osd", osd)))
    for name, frames in (("tb.osd.cs", FRAMES), ("osd.cs", FRAMES), ("flash.cs", [])):
        assert listed(osdsim("replay", "-", "--list", "--cs", name, stdin=text)) == frames
    assert "'tb.flash.cs'" in osdsim("replay", "-", "--list", "--cs", "cs", stdin=text).stderr


@pytest.mark.parametrize("declared, bits", [("[6:4]", "654"), ("[0:2]", "012")])
def test_bits_of_a_vector_can_be_named(osdsim, declared, bits):
    changes = "".join(f"#{t}\nb{4 * cs + 2 * k + d:b} %\n" for t, cs, k, d, *_ in HOST.rows)
    text = dump(f"$var reg 3 % port {declared} $end\n", changes=f" $end\n{changes}")
    flags = [f"--{pin}=port[{bit}]" for pin, bit in zip(("cs", "sclk", "sin"), bits, strict=True)]
    assert listed(osdsim("replay", "-", "--list", *flags, stdin=text)) == FRAMES


def test_fractional_times(osdsim):
    changes = re.sub(r"#(\d+)", lambda time: f"#{int(time[1]) / 1000}", CHANGES)
    text = dump(wires(cs=0, sclk=1, sin=2), changes=changes, step="1 us")
    wanted = osdsim("replay", "-", "--list", stdin=HOST.vcd()).stdout
    assert "#10.5" in text and osdsim("replay", "-", "--list", stdin=text).stdout == wanted


def test_an_active_high_reset_is_not_taken_for_the_chips(osdsim):
    text = dump(wires(cs=0, sclk=1, sin=2, reset="r"), changes=CHANGES.replace("#0", "#0 0r"))
    result = osdsim("replay", "-", "--list", stdin=text)
    assert listed(result) == FRAMES and "RST goes" not in result.stdout


@pytest.mark.toolchain
@pytest.mark.parametrize("chip", CHIPS)
def test_a_dump_of_our_own_chip_top(osdsim, tmp_path, chip):
    top = ROOT / "rtl" / f"{chip}.sv"
    pins = re.findall(r"input +wire +(CS1?_N|SCLK1?|SIN1?)\b", top.read_text())
    steps = "".join(
        f"#({time} - $time) host = 3'b{cs}{sclk}{sin};\n" for time, cs, sclk, sin, *_ in HOST.rows
    )
    (tmp_path / "tb.v").write_text(
        f"""`timescale 1ns/1ps
        module tb;
          reg clk = 0, reset = 1;
          reg [2:0] host;
          always #18.518 clk = !clk;
          initial #500 reset = 0;
          {chip} osd(.CLK(clk), .POR(reset), .RST_N(1'b1), .CVIN(8'd0),
                     .{pins[0]}(host[2]), .{pins[1]}(host[1]), .{pins[2]}(host[0]));
          initial begin
            $dumpfile("{tmp_path}/tb.vcd"); $dumpvars;
            {steps} #1000 $finish;
          end
        endmodule"""
    )
    sources = [tmp_path / "tb.v", "-f", "rtl/lc747xx.f"]
    for command in (
        ["iverilog", "-g2012", "-s", "tb", "-o", tmp_path / "tb.vvp", *sources],
        ["vvp", "-n", tmp_path / "tb.vvp"],
    ):
        subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    result = osdsim("replay", "tb.vcd", "--list", "--chip", chip, "--json", "a.json")
    assert listed(result) == FRAMES and "PASS tb.vcd" in result.stdout
    assert f"'tb.osd.{pins[0]}'" in result.stderr and "breach" not in result.stderr
