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


OTHERS = {
    "bus": """
        library ieee; use ieee.std_logic_1164.all;
        entity pad is port (drive, d : in std_logic; p : inout std_logic; q : out std_logic); end;
        architecture a of pad is begin p <= d when drive = '1' else '1'; q <= not p; end;
        ----
        signal shared_bus : std_logic_vector(7 downto 0); signal p : std_logic;
        begin
        y(19 downto 1) <= shared_bus & a & p & "00";
        shared_bus <= a when b(0) = '1' else (others => 'Z');
        shared_bus <= not a when b(0) = '0' else (others => 'Z');
        u : entity work.pad port map (b(1), a(0), p, y(0));""",
    "screen-memory": """
        type row is array (0 to 23) of std_logic_vector(8 downto 0);
        type rows is array (0 to 11) of row;
        signal screen : rows := (1 => (others => "101010101"), others => (others => "000000001"));
        signal r : natural range 0 to 11; signal c : natural range 0 to 23;
        begin
        r <= to_integer(unsigned(a(7 downto 5))) mod 3 * 5; c <= to_integer(unsigned(a)) mod 4 * 7;
        process (clk) begin if rising_edge(clk) then
          if a(2) = '1' then screen(r)(c) <= b & "10"; else y(8 downto 0) <= screen(r)(c); end if;
          if b(0) = '1' then null;
          elsif a(3) = '1' then screen(r)(c)(4 downto 1) <= a(7 downto 4);
          else screen(10 - r)(c)(8) <= a(4); end if;
        end if; end process;
        y(19 downto 9) <= "00" & screen(10 - r)(21 - c);""",
    "rom-file": """
        use std.textio.all;
        type bytes is array (0 to 15) of bit_vector(7 downto 0);
        impure function loaded return bytes is
          file f : text open read_mode is "rom.txt"; variable l : line; variable r : bytes;
        begin
          for i in r'range loop readline(f, l); read(l, r(i)); end loop;
          return r;
        end;
        signal rom : bytes := loaded;
        begin
        y <= x"000" & to_stdlogicvector(rom(to_integer(unsigned(a(3 downto 0)))));""",
    "what-ghdl-lacks": """
        type phase is (one, two, three); signal up, down : phase := two;
        signal n : integer range -128 to 127; signal size : natural;
        begin
        n <= to_integer(signed(a));
        \tsize <= abs n + ABS(abs (n - 3) - 70) + to_integer(abs signed(b));
        process (clk) begin if rising_edge(clk) then
          if up = three then up <= one; else up <= phase'succ(up); end if;
          if down = one then down <= three; elsif b(0) = '1' then down <= phase'pred(down); end if;
        end if; end process;
        y <= std_logic_vector(to_unsigned(size * 16 + phase'pos(up) * 4 + phase'pos(down), 20));""",
    "records-with-like-fields": """
        library ieee; use ieee.std_logic_1164.all;
        package wires is type half is record dat, ack : std_logic; end record; end;
        library ieee; use ieee.std_logic_1164.all; use work.wires.all;
        entity slave is port (i : in half; o : out half; dat : in std_logic); end;
        architecture a of slave is begin o <= (i.ack and dat, not i.dat); end;
        ----
        signal asked, answer : work.wires.half;
        begin
        asked <= (a(0), a(1)); u : entity work.slave port map (asked, answer, b(0));
        y <= x"00" & a & "00" & answer.dat & answer.ack;""",
    "conv-signed": """
        library ieee; use ieee.std_logic_1164.all; use ieee.std_logic_arith.all;
        ----
        begin
        y <= signed(a) * conv_signed(-90, 12) + conv_signed(conv_integer(signed(b)),
            20) - conv_signed(signed(a), 20) + conv_signed(unsigned(a), 20);""",
    "ports-of-other-types": """
        entity ticker is
          port (c : in bit; n : buffer integer range 9 downto 0; odd : buffer boolean);
        end;
        architecture a of ticker is begin
          process (c) begin
            if c'event and c = '1' then n <= (n + 3) mod 10; odd <= not odd; end if;
          end process;
        end;
        ----
        signal n : integer range 9 downto 0; signal odd : boolean; signal c : bit;
        begin
        c <= to_bit(clk);
        u : entity work.ticker port map (c, n, odd);
        y <= std_logic_vector(to_unsigned(n, 20)) when odd else x"000" & a;""",
}


@pytest.mark.parametrize("name", OTHERS)
def test_less_usual_designs_agree_too(osdsim, vector, tmp_path, name):
    folder = write_design(tmp_path / name, OTHERS[name])
    (folder / "rom.txt").write_text("".join(f"{n * 37 % 256:08b}\n" for n in range(16)))
    agrees(osdsim, vector, folder)


# The body of an architecture starts on line 11 of its file.
REFUSED = {
    "latch": (
        "signal l : std_logic;\nbegin l <= a(0) when b(0) = '1'; y <= (others => l);",
        "top.vhd:11: this signal is a latch",
    ),
    "both edges": (
        'begin process (clk) begin\nif rising_edge(clk) then y <= x"000" & a;'
        'elsif falling_edge(clk) then y <= x"00000"; end if; end process;',
        "top.vhd:12: GHDL's synthesis makes no register",
    ),
    "no entity": (
        "component pll port (c : out std_logic); end component; begin\n" "u : pll port map (y(0));",
        "top.vhd:12: no VHDL here defines the entity pll",
    ),
    "bare instance": (
        "entity e is port (c : bit); end; ----\nbegin\nu : work.e port map ('0');",
        "top.vhd:12: standard VHDL needs the word `entity` in this instance",
    ),
    "two ports that hold": (
        "type m is array (0 to 15) of std_logic_vector(7 downto 0); \n"
        'shared variable ram : m := (others => x"00");'
        'signal p, q : std_logic_vector(7 downto 0); begin y <= p & q & x"0";'
        + "".join(
            f"process ({c}) begin if rising_edge({c}) then if {w} = '1' then "
            f"ram(to_integer(unsigned(a(3 downto 0)))) := a; "
            f"else {o} <= ram(to_integer(unsigned(a(3 downto 0)))); end if; end if; end process;"
            for c, w, o in (("clk", "sin", "p"), ("sclk", "cs_n", "q"))
        ),
        "top.vhd:12: GHDL's synthesis inverts the enable",
    ),
    "shared variable": (
        "type m is array (0 to 3) of std_logic_vector(19 downto 0);\nshared variable ram : m;\n"
        "begin y <= ram(0);",
        "top.vhd:12: GHDL's synthesis crashes on a shared variable without a value",
    ),
    "after a rewriting": (
        "signal l : std_logic;\n"
        "begin l <= a(0) when abs to_integer(signed(b)) = 3; y <= (others => l);",
        "core/top.vhd:11: this signal is a latch",
    ),
    "impure function": (
        "begin process (clk) impure function f return integer is begin "
        "return to_integer(unsigned(a)); end; begin if rising_edge(clk) then "
        "y <= std_logic_vector(to_unsigned(f, 20)); end if; end process;",
        "crashes on an impure function",
    ),
    "sensitivity": (
        'begin process (b) begin y <= a & b & "00000"; end process;',
        "differs from what GHDL simulates: CVOUT",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_cannot_run_rightly_is_refused(osdsim, tmp_path, name):
    text, cause = REFUSED[name]
    folder = write_design(tmp_path / "core", text)
    for _ in range(2):  # nor is it kept in the cache
        assert cause in build(osdsim, folder, status=2).stderr


def test_two_entities_of_one_name_are_refused(osdsim, tmp_path):
    folder = write_design(tmp_path / "core", 'begin y <= x"00000";')
    write_design(folder / "old", 'begin y <= x"00001";')
    said = build(osdsim, folder, status=2).stderr
    assert "core/top.vhd" in said and "core/old/top.vhd" in said


def test_an_older_project_runs_and_is_checked(osdsim, vector, tmp_path):
    folder = write_design(
        tmp_path / "caf\xe9 core",
        """-- synthesis translate_off
        library unisim; use unisim.vcomponents.all;
        -- synthesis translate_on
        ----
        signal default, force : signed(8 downto 0);
        begin default <= to_signed(7, 9); force <= 20 - default;
        y <= std_logic_vector(force) & "00000000000";""",
    )
    (folder / "bench.vhd").write_text("library vunit_lib; entity bench is end;")
    assert build(osdsim, folder).stderr == ""
    osdsim("run", vector("wait 1 clocks\nexpect pin CVOUT 13"), "--dut=a.so", "--tolerant")


def test_an_assertion_fails_the_run_unless_it_is_a_remark(osdsim, vector, tmp_path):
    body = """begin y <= x"00000";
        assert cs_n = '1' severity warning;
        process (clk) begin if rising_edge(clk) then if sin = '0' then
            assert mute_n = '1' report "muted"; end if; end if; end process;"""
    build(osdsim, write_design(tmp_path / "core", body))
    flags = ("--dut=a.so", "--tolerant")
    quiet = "pin CS 0\npin MUTE 0\nwait 9 clocks\nexpect pin CVOUT 0\n"
    osdsim("run", vector(quiet), *flags)
    said = osdsim("run", vector(quiet + "pin SIN 0\nwait 9 clocks"), *flags, status=1).stdout
    assert "top.vhd:14" in said


def test_a_trace_shows_the_signals_by_their_names(osdsim, vector, tmp_path):
    folder = write_design(tmp_path / "core", DESIGNS["generics-and-components"])
    osdsim("build", folder, "--optimise=-O0", "--out=a.so")
    osdsim("run", vector("wait 9 clocks"), "--dut=a.so", "--tolerant", "--fst=out.fst")
    header = subprocess.check_output(["fst2vcd", tmp_path / "out.fst"], text=True)
    assert all(f" {name} " in header for name in ("two", "high", "carry"))
    assert " _n" not in header


def test_an_osd_core_is_checked_too(osdsim, tmp_path):
    def vectors(mode, **widths):
        return [f"{name} : {mode} unsigned({n - 1} downto 0)" for name, n in widths.items()]

    ports = [
        "clk_i, por_i, rst_ni, mute_ni, cs_ni, sclk_i, sin_i, ctrl2_i, sepin_i, synin_i, cs2_ni, "
        "sclk2_i, scl_i, sda_i, blue2_i, synin_logic_i : in std_ulogic",
        "pass_o, cha_o, blk_o, hftonout_o, cvcr_on_o, syncjdg_o, sepout_o, osc_on_o, dout_o, "
        "dout_oe_o, dav_no, sda_pull_o : out std_ulogic := '0'",
        *vectors("in", cvin_i=8, font_dots_i=12, chip_i=2, sync_level_i=2, dot_step_i=11),
        *vectors("in", h_trim_i=8, options_i=64),
        *vectors("out", cvout_o=9, level_o=4, font_code_o=8, font_row_o=5),
    ]
    for heard, status in (("all", 0), ("sda_i", 2)):
        (tmp_path / "core.vhd").write_text(f"""{CONTEXT}
            entity osd_core is port ({"; ".join(ports)}); end;
            architecture a of osd_core is begin
              process ({heard}) begin cvout_o <= (sda_i & cvin_i) + dot_step_i(10 downto 2);
              end process;
            end;""")
        said = build(osdsim, "core.vhd", status).stderr
        assert ("cvout_o" in said) if status else said == ""
