"""An oscilloscope's CSV in place of a .mv file. numpy plays the oscilloscope."""

import numpy as np
import pytest
from scope_layouts import scope_layouts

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


def wave(times):
    return 1.8 + 0.5 * np.sin(2 * np.pi * 4433618.75 * times)


def error_mv(out, start=0):
    return np.abs(out - 1000 * wave(start + np.arange(len(out)) / 27e6))[400:-400].max()


@pytest.mark.parametrize("rate", [10e6, 50e6, 1e9])
def test_the_subcarrier_keeps_its_amplitude_and_phase(osdsim, tmp_path, rate):
    times = np.arange(int(64e-6 * rate)) / rate
    assert error_mv(converted(osdsim, tmp_path, plain(times, wave(times)))) <= 5


TIMES = np.arange(2500) / 25e6 - 2e-5
LAYOUTS = scope_layouts(TIMES, np.round(wave(TIMES), 2)[:, None])
LAYOUTS["German"] = "\ufeffCVOUT\n\nZeit;Kanal A\n(µs);(mV)\n\n" + "".join(
    f"{t * 1e6:.2f};{round(wave(t), 2) * 1000:.1f}\n" for t in TIMES
).replace(".", ",")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_wave(osdsim, tmp_path, layout):
    out = converted(osdsim, tmp_path, LAYOUTS[layout], name="IN.CSV")
    assert len(out) == 2700 and error_mv(out, TIMES[0]) <= 10


def test_of_several_channels_the_first_is_the_video(osdsim, tmp_path):
    volts = np.round([wave(TIMES), wave(-TIMES)], 2).T
    (tmp_path / "in.csv").write_text(scope_layouts(TIMES, volts)["Tektronix TDS"])
    warning = osdsim("video", "--in", "in.csv", "--out", "out.mv").stderr
    assert "of its 2 channels, the video is taken from 'CH1'" in warning
    assert error_mv(np.fromfile(tmp_path / "out.mv", "<i2"), TIMES[0]) <= 10


def test_another_name_takes_a_format(osdsim, tmp_path):
    out = converted(osdsim, tmp_path, LAYOUTS["plain"], "--format", "csv", name="in.txt")
    assert error_mv(out, TIMES[0]) <= 10


DICE = np.random.default_rng(1)
UNEVEN_STEPS_NS = {
    "random": DICE.uniform(20, 60, 2500),
    "two rates": np.repeat([10, 40], 1500),
    "a simulator's": np.tile([0.01, 0.02, 0.1, 1, 4, 10, 10, 10, 10], 1500),
    "lost rows": np.where(np.arange(2500) % 700 == 699, 80, 40),
    "lost rows, at a step of one digit": np.where(np.arange(9000) % 3000 == 2000, 20, 10),
    "each time twice": np.tile([0, 40], 2500),
}


@pytest.mark.parametrize("steps", UNEVEN_STEPS_NS)
def test_uneven_steps_keep_each_sample_at_its_time(osdsim, tmp_path, steps):
    times = np.append(0, np.cumsum(UNEVEN_STEPS_NS[steps])) / 1e9
    text = "".join(f"{t:.9g},{wave(t):.4f}\n" for t in times)
    out = converted(osdsim, tmp_path, f"time,v(out)\n{text}")
    assert abs(len(out) - times[-1] * 27e6) <= 2 and error_mv(out) <= 40


@pytest.mark.parametrize(
    "rate, start, stamp",
    [
        (13.5e6, 0, "{:.8f}".format),
        (250e6, -0.035, "{:.5e}".format),
        (62.5e6, 0, "{:.4g}".format),
        (50e6, -0.035, lambda t: f"{np.float32(t):.9e}"),
    ],
    ids=["decimals", "digits", "a spreadsheet's digits", "single precision"],
)
def test_rounded_times_are_still_even(osdsim, tmp_path, rate, start, stamp):
    """The first time and the last are exact, since the rate comes from them."""
    times = start + np.arange(int(1e-3 * rate) + 1) / rate
    text = "".join(f"{stamp(t)},{wave(t):.4f}\n" for t in times)
    assert error_mv(converted(osdsim, tmp_path, text), start) <= (10 if rate != 50e6 else 50)


@pytest.mark.parametrize(
    "above, below", [("∞", "-∞"), ("Infinity", "-inf"), ("9.9E+37", "-9.9e37")]
)
def test_samples_beyond_the_range_are_held_at_its_ends(osdsim, tmp_path, above, below):
    volts = np.clip(np.sin(np.arange(2000) / 100 + 1.5), -0.8, 0.9).round(3)
    text = "Time,Channel A\n(us),(V)\n\n" + "".join(f"{n / 25},{v}\n" for n, v in enumerate(volts))
    clipped = converted(osdsim, tmp_path, text)
    rows = text.splitlines(True)
    for at in np.flatnonzero((volts == 0.9) | (volts == -0.8))[:-1]:
        if volts[at] == volts[at + 1]:
            rows[3 + at] = f"{at / 25},{above if volts[at] > 0 else below}\n"
    assert (converted(osdsim, tmp_path, "".join(rows)) == clipped).all()
    assert "held at -0.8 or 0.9 V" in osdsim("video", "--in", "in.csv", "--out", "out.mv").stderr


@pytest.mark.parametrize(
    "text, cause",
    [
        ("CH1,CH2\n" + "0.5,0.1\n0.3,0.2\n" * 9, "save it with a column of times"),
        ("t,CH1\n" + "".join(f"{40 * n},0.5\n" for n in range(9)), "headed as in 'Time (us)'"),
        ("Sampling Period,4e-8,\nWaveform Data,\n" + "-15, ,\n20, ,\n" * 9, "converter's counts"),
        ("t,CH1\n" + "".join(f"{0.04 * n:.2f},0.5\n" for n in range(9)), "not in seconds"),
        ("Time,A\n(мкс),(V)\n0.04,0.5\n0.08,0.5\n", "unit (мкс) is not s, ms"),
        ('Time,CH1 (mV)\n0,980\n4e-8,"1,240"\n8e-8,"1,300"\n', "may mark thousands"),
        ("Time,CH1\n0,∞\n4e-8,∞\n", "every sample is beyond"),
        ("Time [s],Packet ID,MOSI\n0.1,0,0x20\n", "it has decoded bytes"),
        ("Dear Sir,\nmy VCR blinks.\n", "expected CSV with a column of volts"),
    ],
    ids=range(9),
)
def test_a_table_without_video_gets_advice_that_can_be_followed(osdsim, tmp_path, text, cause):
    (tmp_path / "in.csv").write_text(text)
    message = osdsim("video", "--in", "in.csv", "--out", "out.mv", status=2).stderr
    assert cause in message and "--" not in message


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
