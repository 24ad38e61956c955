"""Volts from an oscilloscope, under each maker's heading, give the frames that were sent."""

import re

import numpy as np
import pytest
from captures import Host, listed
from scope_layouts import FROM_ZERO, scope_layouts, scope_rows

FRAMES = ["80 02 90 48 49", "C0 01"]
RATE = 20_000_000
LOGIC = Host().send(FRAMES[0]).send(FRAMES[1]).samples(RATE)[:, None] >> np.arange(3) & 1
VOLTS = 0.04 + 4.92 * LOGIC
START = -2e-5


def rows(form, volts=VOLTS):
    return scope_rows(form, START + np.arange(len(volts)) / RATE, volts)


SHAPES = scope_layouts(START + np.arange(len(VOLTS)) / RATE, VOLTS)
RIGOL = SHAPES["Rigol, numbered"]


@pytest.mark.parametrize("shape", SHAPES)
def test_each_makers_shape(osdsim, shape):
    result = osdsim("replay", "-", "--list", stdin=SHAPES[shape])
    assert listed(result) == FRAMES
    assert f"# at {'0.010000' if shape in FROM_ZERO else '-0.010000'} ms" in result.stdout
    names = re.findall(r"'(.*)' has levels of 0.04 and 4.96 V", result.stderr)
    assert re.sub(r"\D", "", "".join(names)) == ("012" if "no names" in shape else "123")
    assert result.stderr.count("threshold is 2.5 V") == 3 and "breach" not in result.stderr


def test_a_name_may_leave_out_its_unit(osdsim):
    flags = ["--cs", "ch1", "--sclk", "CH2", "--sin", "CH3(V)"]
    assert (
        listed(osdsim("replay", "-", "--list", *flags, stdin=SHAPES["Rigol, no times"])) == FRAMES
    )


@pytest.mark.parametrize("seed", range(4))
def test_slow_noisy_edges_at_other_levels(osdsim, seed):
    """Without hysteresis, the noise would add clocks."""
    dice = np.random.default_rng(seed)
    fine = np.pad(LOGIC.repeat(4, 0), [(12, 12), (0, 0)], "edge")
    slow = np.stack([np.convolve(pin, np.ones(25) / 25, "valid") for pin in fine.T], 1)
    noisy = slow + dice.uniform(-0.13, 0.13, slow.shape)
    assert np.diff(noisy[:, 1] > 0.5).sum() > np.diff(LOGIC[:, 1] > 0.5).sum()
    volts = noisy * [5, 3.3, 1.8] + [0, -1.65, 0.6]
    volts[5, 1] = 9  # a spike
    idle = dice.normal(5, 0.2, len(volts))
    text = "Time,CH1,CH2,CH3,RST\n" + rows("{t},{v}", np.column_stack([volts, idle]))
    result = osdsim("replay", "-", "--list", stdin=text)
    found = [float(v) for v in re.findall(r"threshold is (\S+) V", result.stderr)]
    assert listed(result) == FRAMES and found == pytest.approx([2.5, 0, 1.5], abs=0.15)
    assert "read as high throughout" in result.stderr and "RST goes" not in result.stdout


def test_volts_that_start_at_zero_or_leave_the_screen(osdsim):
    text = "Time,CH1,CH2,CH3\n" + rows("{t},{v}", np.vstack([[0, 0, 0], LOGIC * 3]))
    assert listed(osdsim("replay", "-", "--list", stdin=text.replace(",3\n", ",∞\n", 40))) == FRAMES


@pytest.mark.parametrize(
    "text, cause",
    [
        (RIGOL.replace("5e-08", ""), "no sample rate"),
        (RIGOL.replace("5e-08", "0"), "an increment of 0 s"),
        (RIGOL.replace("\n7,4.96", "\n7,n/a"), ":10: CH1 is 'n/a', not a number"),
        (RIGOL[:-8], "the row is cut short"),
        (RIGOL[: RIGOL.index("\n0,")], "empty or cut"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_volts(osdsim, text, cause):
    assert cause in osdsim("replay", "-", "--list", stdin=text, status=2).stderr


def test_times_in_any_column_under_any_name(osdsim):
    text = "CS,SCLK,SIN,when\n" + rows("{v},{t}")
    assert listed(osdsim("replay", "-", "--list", stdin=text)) == FRAMES


def test_falling_times_without_row_numbers_may_be_a_sorted_table(osdsim):
    text = "Time,CH1,CH2,CH3\n" + "".join(rows("{t},{v}").splitlines(True)[::-1])
    assert ":3: time goes back" in osdsim("replay", "-", "--list", stdin=text, status=2).stderr


def test_a_channel_is_no_setting_and_no_unit(osdsim):
    text = "CS,SCLK,SIN,START,V_SYNC\n" + rows("{v},1,1", LOGIC)
    result = osdsim("replay", "-", "--list", "--samplerate", "20MHz", stdin=text)
    assert listed(result) == FRAMES and "# at 0.010000 ms" in result.stdout
    assert " V, " not in result.stderr
