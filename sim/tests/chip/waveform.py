"""Measures a .mv recording with numpy, sharing nothing with the harness's own monitor."""

import numpy as np

CLOCK_HZ = 27e6
STANDARDS = {  # lines, clocks a line, subcarrier
    "ntsc": (525, 1716, 3579545.45),
    "pal-m": (525, 1716, 3575611.89),
    "pal": (625, 1728, 4433618.75),
    "pal-n": (625, 1728, 3582056.25),
    "ntsc-443": (525, 1716, 4433618.75),
    "pal-60": (525, 1716, 4433618.75),
}
PAL_INTERNAL = {"lc74794": "DD", "lc74776": "DD", "lc74787": "D9"}
PAL_EXTERNAL = {"lc74794": "DC", "lc74776": "DC", "lc74787": "D8"}


def load(path):
    return np.fromfile(path, "<i2").astype(int)


def sync_pulses(samples):
    """The first clock and the width of each pulse of the chip's own, square, sync."""
    low = samples < samples[len(samples) // 2 :].min() + 100
    edges = np.flatnonzero(np.diff(low)) + 1
    edges = edges[1:] if low[0] else edges
    starts, ends = edges[0::2], edges[1::2]
    return starts[: len(ends)], ends - starts[: len(ends)]


def field_starts(samples):
    starts, widths = sync_pulses(samples)
    broad = (widths > 700) & (widths < 800)
    return starts[1:][broad[1:] & ~broad[:-1]]


def last_field(samples, line_clocks):
    """Its lines as rows, from the one in which the broad pulses begin; and that line's clock."""
    first, following = field_starts(samples)[-2:]
    starts, widths = sync_pulses(samples)
    line_sync = starts[(starts > first) & (widths > 110) & (widths < 140)][0]
    origin = first - (first - line_sync) % line_clocks
    count = (following - origin) // line_clocks
    return samples[origin : origin + count * line_clocks].reshape(count, line_clocks), origin


def phasor(samples, first_clock, hertz):
    """Amplitude and phase of a sine at that frequency, by least squares."""
    angle = 2 * np.pi * hertz / CLOCK_HZ * (first_clock + np.arange(len(samples)))
    basis = np.stack([np.sin(angle), np.cos(angle), np.ones(len(samples))], axis=1)
    (u, v, _), *_ = np.linalg.lstsq(basis, samples, rcond=None)
    return complex(u, v)
