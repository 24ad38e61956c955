"""Sends a signal through a channel into a chip whose slicer is on I2C."""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench.signals import LINE, Channel, Floats, Signal
from chip_table import chip_table

WARM_UP_LINES = 625  # without data, for the clamp and the flywheel
READ_LINE = 24  # of each frame: after the data


@dataclass
class Heard:
    lines: Floats  # each data line as it arrived
    sliced: list[bytes]  # and what the slicer made of it; empty if it found nothing
    reads: list[bytes]  # one for each frame, if asked for


def receive(
    osdsim: list[str], signal: Signal, channel: Channel, commands: str, reads: int = 0
) -> Heard:
    """`osdsim` is the command up to and including `run`, with any flags."""
    frame, lines = channel.filter(signal.frame), channel.filter(signal.lines)
    noise, dice = channel.noise(seed=1), np.random.default_rng(1)
    warm_up = -(-WARM_UP_LINES // len(frame))
    groups = [frame[signal.rows]] * warm_up + np.split(lines, len(lines) // len(signal.rows))
    name = next(name for name, chip in chip_table(osdsim[0]).items() if chip.slicer == "i2c")
    statements = [f"chip {name}", f"i2c write 7C {commands}", "timing read 32"]
    for n in range(warm_up, len(groups) if reads else 0):
        statements += [f"wait until {n * frame.size + READ_LINE * LINE} clocks", f"read {reads}"]
    statements.append(f"wait until {len(groups) * frame.size} clocks")

    arrived = []
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        vector, sliced = Path(folder, "slice.vec"), Path(folder, "sliced.txt")
        vector.write_text("\n".join(statements))
        command = [*osdsim, str(vector), "--video", "-", "--sliced", str(sliced)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log) as run:
            assert run.stdin
            for group in groups:
                frame[signal.rows] = group
                start = dice.integers(len(noise) - frame.size)
                samples = np.rint(frame + noise[start : start + frame.size].reshape(frame.shape))
                arrived.append(samples[signal.rows])
                run.stdin.write(samples.astype("<i2").tobytes())
        if run.returncode:
            raise RuntimeError(f"osdsim ended with status {run.returncode}")
        rows = [line.split(maxsplit=2) for line in sliced.read_text().splitlines()]
        log.seek(0)
        read = [bytes.fromhex(line[5:]) for line in log if line.startswith("read:")]

    by_line = {int(clock) // LINE: bytes.fromhex(data) for clock, _, data in rows}
    places = [n * len(frame) + row for n in range(warm_up, len(groups)) for row in signal.rows]
    return Heard(np.concatenate(arrived[warm_up:]), [by_line.get(p, b"") for p in places], read)
