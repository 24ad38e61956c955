"""Volts from an oscilloscope, under each maker's heading, give the frames that were sent."""

import re

import numpy as np
import pytest
from captures import Host, listed

FRAMES = ["80 02 90 48 49", "C0 01"]
RATE = 20_000_000
LOGIC = Host().send(FRAMES[0]).send(FRAMES[1]).samples(RATE)[:, None] >> np.arange(3) & 1
VOLTS = 0.04 + 4.92 * LOGIC
START = -2e-5


def rows(form, volts=VOLTS):
    """`form` may use the sample's number n, its time t, that in microseconds us, and volts v."""
    times = START + np.arange(len(volts)) / RATE
    return "".join(
        form.format(n=n, t=f"{t:.6e}", us=f"{t * 1e6:.3f}", v=",".join(f"{x:.3g}" for x in row))
        + "\n"
        for n, (t, row) in enumerate(zip(times, volts, strict=True))
    )


TIMED = rows("{t},{v}")
RIGOL = "X,CH1,CH2,CH3,Start,Increment,\nSequence,Volt,Volt,Volt,-2e-05,5e-08\n" + rows("{n},{v},")
SHAPES = {
    "plain": "Time,CH1,CH2,CH3\n" + TIMED,
    "Rigol, numbered": RIGOL,
    "Rigol, resaved": RIGOL.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
    "Rigol, remarks": "X,CH1,CH2,CH3,Start,Increment,Remark\n"
    "Sequence,Volt,Volt,Volt,-2e-05,5e-08\n" + rows("{n},{v},,,fine"),
    "Rigol, timed": "X,CH1,CH2,CH3,\nSecond,Volt,Volt,Volt,\n" + rows("{t},{v},"),
    "Rigol, no units": "X,CH1,CH2,CH3\n" + TIMED,
    "Rigol, no times": "CH1(V),CH2(V),CH3(V),t0 = -2e-05s, tInc = 5e-08,\n" + rows("{v},,"),
    "Keysight": "x-axis,1,2,3\nsecond,Volt,Volt,Volt\n-21E-06,,,\n" + TIMED,
    "Tektronix": "Model,MSO2024\n\nHorizontal Units,S,,\nSample Interval,5e-08,,\n"
    "Probe Attenuation,1,1,1\nVertical Units,V,V,V\nVertical Offset,0,0,0\nLabel,,,\n"
    "TIME,CH1,CH2,CH3\n" + TIMED,
    "Siglent": "Record Length,1400,,Source,CH1,CH2,CH3\n"
    "Sample Interval,5e-8,,Second,Volt,Volt,Volt\n"
    "Vertical Offset,0," + rows(",,,{t},{v}")[2:],
    "Siglent, settings above": "Source,CH1,CH2,CH3\nVertical Offset,0,0,0\nModel,SDS\n"
    "Second,Value,Value,Value\n" + TIMED,
    "PicoScope": "Time,CH1,CH2,CH3\n(us),(V),(V),(V)\n\n" + rows("{us},{v}"),
    "with an index": "Time (s),CH1,CH2,CH3,Index\n" + rows("{t},{v},{n}"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_makers_shape(osdsim, shape):
    result = osdsim("replay", "-", "--list", stdin=SHAPES[shape])
    assert listed(result) == FRAMES and "# at -0.010000 ms" in result.stdout
    assert re.findall(r"(\d)(?:\(V\))?' has levels of 0.04 and 4.96 V", result.stderr) == list(
        "123"
    )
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
