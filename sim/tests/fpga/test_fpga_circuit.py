"""The analog circuit in ngspice."""

import pytest
from support import ROOT

from fpga import spice
from pcb.deck import deck

pytestmark = pytest.mark.toolchain


@pytest.mark.parametrize("chip, option", [("lc74794", 0), ("lc74776", 2), ("lc74787", 1)])
def test_output_levels(chip, option):
    output = spice.measure_output(chip, option, deck("output"))
    assert spice.output_holds(output), output
    assert 0.9 < output.cable_volts < 1.0


@pytest.mark.parametrize("part, wrong", [("feedback 866", "feedback 1k"), ("coil 12u", "coil 68u")])
def test_a_wrong_part_is_noticed(part, wrong):
    circuit = deck("output").replace(part, wrong)
    assert not spice.output_holds(spice.measure_output("lc74794", 0, circuit))


def test_clamp_holds_the_tip_where_the_harness_does():
    clamp = (ROOT / "sim/vector/bench/clamp.h").read_text()
    assert f"CLAMP_CODE = {spice.CLAMP_CODE}," in clamp
    assert spice.input_holds(*spice.measure_input(deck("input")))


def test_the_host_waits_for_the_core():
    assert spice.reset_holds(*spice.reset_delays(deck("reset")))
    assert not spice.reset_holds(*spice.reset_delays(deck("reset").replace("0 100n", "0 100p")))
