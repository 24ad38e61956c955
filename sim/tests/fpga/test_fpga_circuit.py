"""The analog circuit in ngspice, and its drawing and pin table."""

import re

import pytest
from support import ROOT

from fpga import flow, schematic, spice

pytestmark = pytest.mark.toolchain
PAGE = ROOT / "docs" / "circuit.md"


@pytest.mark.parametrize("chip, option", [("lc74794", 0), ("lc74776", 2), ("lc74787", 1)])
def test_output_levels(chip, option):
    output = spice.measure_output(chip, option, spice.circuit_of("output"))
    assert spice.output_holds(output), output
    assert 0.9 < output.cable_volts < 1.0


@pytest.mark.parametrize("part, wrong", [("feedback 866", "feedback 1k"), ("coil 12u", "coil 68u")])
def test_a_wrong_part_is_noticed(part, wrong):
    circuit = spice.circuit_of("output").replace(part, wrong)
    assert not spice.output_holds(spice.measure_output("lc74794", 0, circuit))


def test_clamp_holds_the_tip_where_the_harness_does():
    clamp = (ROOT / "sim" / "stimulus" / "clamp.h").read_text()
    assert f"CLAMP_CODE = {spice.CLAMP_CODE}," in clamp
    assert spice.input_holds(*spice.measure_input(spice.circuit_of("input")))


def test_drawing_is_current():
    drawn = (ROOT / "docs" / "images" / "circuit.svg").read_text(encoding="utf-8")
    assert drawn == schematic.drawing(), "run: make docs/images/circuit.svg"


def test_pin_tables_match_the_pin_file():
    expected = {}
    for name, pin in re.findall(r"^set_io (\w+)\S* (\d+)", flow.PIN_FILE.read_text(), re.M):
        expected.setdefault(name, []).append(pin)
    rows = re.findall(r"\| `(\w+)` \| ([\d, ]+) \|", PAGE.read_text(encoding="utf-8"))
    assert {name: pins.split(", ") for name, pins in rows} == expected
