"""An oscilloscope's CSV in place of a .mv file. numpy plays the oscilloscope."""

import numpy as np
import pytest

LINE = 1728


@pytest.fixture
def cvout(osdsim, vector, tmp_path):
    text = (
        'set standard=pal INT=1 PH=red HP=35 HS1=2 BLK=2 DSPON=1\ntext 0 0 "LEVEL"\nwait 40 lines'
    )
    osdsim("run", vector(text), "--dut", "model", "--cvout", "whole.mv")
    return np.fromfile(tmp_path / "whole.mv", "<i2")[-2 * LINE :]


def scope(millivolts, rate):
    """8 bits over 4 V, of a waveform that holds each clock's value."""
    times = np.arange(int(len(millivolts) * rate / 27e6)) / rate
    held = millivolts[np.minimum(np.rint(times * 27e6).astype(int), len(millivolts) - 1)]
    return times, np.round(held / 4000 * 256) * 4 / 256


def converted(osdsim, tmp_path, text, *flags, name="in.csv"):
    (tmp_path / name).write_text(text)
    osdsim("video", "--in", name, "--out", "out.mv", *flags)
    return np.fromfile(tmp_path / "out.mv", "<i2").astype(int)


def plain(times, volts):
    return "Time,CH1\n" + "".join(
        f"{t - 1e-5:.6e},{v:.4f}\n" for t, v in zip(times, volts, strict=True)
    )


@pytest.mark.parametrize("rate, still", [(50e6, 12), (125e6, 12), (10e6, 100)])
def test_levels_measure_within_20_mv(osdsim, tmp_path, cvout, rate, still):
    """As `level` does: the mean over 0.15 us, in the middle of each stretch that stands still."""
    out = converted(osdsim, tmp_path, plain(*scope(cvout, rate)))
    assert abs(len(out) - len(cvout)) <= 3
    edges = np.flatnonzero(np.diff(cvout)) + 1
    middles = [(a + b) // 2 for a, b in zip(edges, edges[1:], strict=False) if b - a >= still]
    assert len({cvout[m] for m in middles}) >= (4 if still < 100 else 1)
    assert max(abs(out[m - 2 : m + 2].mean() - cvout[m]) for m in middles) <= 20


@pytest.mark.parametrize("rate", [10e6, 50e6, 1e9])
def test_the_subcarrier_keeps_its_amplitude_and_phase(osdsim, tmp_path, rate):
    def wave(times):
        return 1.8 + 0.5 * np.sin(2 * np.pi * 4433618.75 * times)

    times = np.arange(int(64e-6 * rate)) / rate
    out = converted(osdsim, tmp_path, plain(times, wave(times)))
    assert np.abs(out - 1000 * wave(np.arange(len(out)) / 27e6))[400:-400].max() <= 5


def test_other_layouts_give_the_same_samples(osdsim, tmp_path, cvout):
    times, volts = scope(cvout, 50e6)
    clean = converted(osdsim, tmp_path, plain(times, volts))
    rigol = "X,CH1,Start,Increment,\r\nSequence,Volt,-1e-05,2e-08,\r\n"
    rigol += "".join(f"{n},{v:.4f},\r\n" for n, v in enumerate(volts))
    german = "\ufeffCVOUT\n\nZeit;Kanal A\n(us);(mV)\n\n"
    german += "".join(
        f"{t * 1e6:.2f};{v * 1000:.1f}\n" for t, v in zip(times, volts, strict=True)
    ).replace(".", ",")
    assert np.abs(converted(osdsim, tmp_path, rigol, name="IN.CSV") - clean).max() <= 1
    assert (
        np.abs(converted(osdsim, tmp_path, german, "--format", "csv", name="in.txt") - clean).max()
        <= 1
    )


@pytest.mark.parametrize(
    "rows, cause",
    [
        ("0,1\n1e-6,1\n2e-6,1\n", "it has 1 MS/s"),
        ("0,1\n2e-8,high\n", "in.csv:3: 'high' is not a voltage"),
        ("0,1\n2e-8,\n", "in.csv:3: the row is cut short"),
        ("0,1\n2e-8,1500\n", "in.csv:3: 1500 V is no video"),
        ("2e-8,1\n0,1\n", "in.csv:3: the time goes backwards"),
        (
            "".join(f"{n + 200 * (n > 99)}e-8,1\n" for n in range(200)),
            "in.csv:102: 2.01 us of samples are missing",
        ),
        ("", "in.csv"),
    ],
    ids=range(7),
)
def test_a_bad_file_names_its_line_and_cause(osdsim, vector, tmp_path, rows, cause):
    (tmp_path / "in.csv").write_text(f"Time,CH1\n{rows}")
    assert cause in osdsim("run", vector("reset"), "--video", "in.csv", status=2).stderr
