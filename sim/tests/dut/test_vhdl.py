"""VHDL runs as GHDL's own simulation runs it, or is refused with the cause."""

import random
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.toolchain

SECTIONS = (Path(__file__).parent / "designs.txt").read_text().split("\n== ")[1:]
DESIGNS = dict(section.split("\n", 1) for section in SECTIONS)
INPUTS = ("RST", "MUTE", "CS", "SCLK", "SIN", "SEPIN", "SYNIN", "CTRL2")
FLAGS = ("PASS", "CHA", "BLK", "HFTONOUT", "SYNCJDG", "SEPOUT", "OSC_ON")
OUTPUTS = {"CVOUT": 9, "LEVEL": 4} | dict.fromkeys(FLAGS, 1)
CLOCKS = 600
CONTEXT = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;"
TOP = """entity lc74787 is port (
  clk, por, rst_n, mute_n, cs_n, sclk, sin, sepin, synin, ctrl2 : in std_logic;
  cvin : in std_logic_vector(7 downto 0);
  cvout : out std_logic_vector(8 downto 0); level : out std_logic_vector(3 downto 0);
  pass, cha, blk, hftonout, syncjdg, sepout, osc_on : out std_logic);
end;
architecture test of lc74787 is
  signal rst : std_logic; signal y : std_logic_vector(19 downto 0);
  signal b : std_logic_vector(6 downto 0); signal a : std_logic_vector(7 downto 0) := x"00";
{body}
  a <= (a(4 downto 0) & a(7 downto 5)) xor ((a(1) and a(6)) & b) when rising_edge(clk);
  rst <= por or not rst_n;
  b <= ctrl2 & synin & sepin & sin & sclk & cs_n & mute_n;
  cvout <= y(19 downto 11); level <= y(10 downto 7); pass <= y(6); cha <= y(5); blk <= y(4);
  hftonout <= y(3); syncjdg <= y(2); sepout <= y(1); osc_on <= y(0);
end;
"""
# A line of the stimulus has POR and the INPUTS.
BENCH = """library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity bench is end;
architecture test of bench is
  signal i : std_logic_vector(0 to 8) := "111111110";
  signal o : std_logic_vector(0 to 19);
  signal clk : std_logic := '0';
begin
  core : entity work.lc74787 port map (clk, i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8),
    x"00", o(0 to 8), o(9 to 12), o(13), o(14), o(15), o(16), o(17), o(18), o(19));
  process variable l : line; variable pins : std_logic_vector(i'range); begin
    while not endfile(input) loop
      readline(input, l); read(l, pins); i <= pins; wait for 9 ns;
      clk <= '1'; wait for 9 ns; clk <= '0'; wait for 9 ns;
      write(l, o); writeline(output, l);
    end loop;
    wait;
  end process;
end;
"""


def write_design(folder, text):
    before, _, body = text.rpartition("----\n")
    context = "" if "std_logic_arith" in before else CONTEXT
    folder.mkdir(exist_ok=True)
    (folder / "top.vhd").write_text(f"{before}{context}\n{TOP.format(body=body)}")
    return folder


def stimulus(seed):
    chance = random.Random(seed)
    pins = dict.fromkeys(INPUTS, 1) | {"CTRL2": 0}
    for _ in range(CLOCKS):
        pins[chance.choice(INPUTS[1:])] ^= 1
        pins["RST"] = int(chance.random() > 0.02)
        yield dict(pins)


def simulate(folder, steps):
    """The output pins after each clock, as GHDL has them."""
    (folder.parent / "bench.vhd").write_text(BENCH)
    lines = ["1" + "11111110"] * 4
    lines += ["0" + "".join(str(s[pin]) for pin in INPUTS) for s in steps]
    command = ["ghdl", "-c", "--std=08", "-fsynopsys", "-frelaxed", "top.vhd", "../bench.vhd"]
    command += ["-r", "bench", "--ieee-asserts=disable"]
    done = subprocess.run(
        command, cwd=folder, input="\n".join(lines) + "\n", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    return done.stdout.split()[4:]


def build(osdsim, folder, status=0):
    return osdsim("build", folder, "--ports-only", "--optimise=-O0", "--out=a.so", status=status)


def agrees(osdsim, vector, folder):
    steps = list(stimulus(folder.name))
    results = simulate(folder, steps)
    assert len(results) == CLOCKS
    assert len(set(results)) > 8
    lines = []
    for step, bits in zip(steps, results):
        lines += [f"pin {pin} {level}" for pin, level in step.items()] + ["wait 1 clocks"]
        for pin, width in OUTPUTS.items():
            value, bits = bits[:width], bits[width:]
            if set(value) <= set("01"):
                lines.append(f"expect pin {pin} {int(value, 2)}")
    expected = sum(line.startswith("expect") for line in lines)
    assert expected > 0.9 * CLOCKS * len(OUTPUTS)
    assert build(osdsim, folder).stderr == ""
    said = osdsim("run", vector("\n".join(lines)), "--dut=a.so", "--tolerant").stdout
    assert f" {expected} expectations held" in said.replace(",", "")


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_agrees_with_ghdl(osdsim, vector, tmp_path, name):
    agrees(osdsim, vector, write_design(tmp_path / name, DESIGNS[name]))
