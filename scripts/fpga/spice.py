"""`make fpga-spice`: the circuit of docs/circuit.md in ngspice, against the datasheets' levels."""

import cmath
import itertools
import math
import re
import sys
import tempfile
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pcb.deck import deck

from .tools import CIRCUIT, CLOCK_MHZ, OSDSIM, ROOT, VECTORS, Failure, chips, main, run

CLOCK_NS = 1000 / CLOCK_MHZ
MV_PER_CODE = 12
SUBCARRIER_MHZ = 4.43361875  # the highest, so the one that the filter cuts most
STEPS = 8  # results a clock
STEP_NS = CLOCK_NS / STEPS
LEAD_CLOCKS = 16  # of the signal before each piece, so that the filter is in its true state
WAVE_CLOCKS = 43  # seven cycles
MOST_ERROR_MV, MOST_LOSS_DB = 120, 3
FLAT = ("SYNC", "PEDESTAL", "BORDER0", "BORDER1", "CHARACTER")
WAVES = ("BURST", "COLOUR", "BLUE")
CLAMP_CODE, ADC_VOLTS, MOST_CODES_OFF = 12, 2.0, 3
LEAST_HOLD_MS, MOST_HOLD_MS = 0.5, 25  # the core wakes 38 us after CDONE


@dataclass(frozen=True)
class Output:
    errors_mv: dict[str, float]
    loss_db: float
    cable_volts: float  # from sync tip to character, across 75 ohms


def datasheet_levels(chip: str, option: int) -> dict[str, int]:
    """The typical millivolts, from the manual's table."""
    cell = r" (\d+), (\d+), (\d+) \|"
    rows = re.findall(rf"^\| ([\w, ]+) \|{cell * 3}", (ROOT / "docs/chips.md").read_text(), re.M)
    return {row[0]: int(row[1 + 3 * chips("").index(chip) + option]) for row in rows}


def read_mv(path: Path) -> list[int]:
    samples = array("h", path.read_bytes())
    if sys.byteorder == "big":
        samples.byteswap()
    return samples.tolist()


def record(chip: str, sync_mv: int, folder: Path) -> list[int]:
    """CVOUT in millivolts, from the RTL."""
    vector = (VECTORS / "levels.vec").read_text() + f"option sync-level {sync_mv / 1000:.1f}\n"
    (folder / "levels.vec").write_text(vector)
    run(OSDSIM, "run", "levels.vec", "--chip", chip, "--cvout", "cvout.mv", folder=folder)
    return read_mv(folder / "cvout.mv")


def find_flat(samples: list[int], level: int) -> list[int]:
    """The first 12 clocks that rest at a level, and their lead."""
    end = 0
    for value, group in itertools.groupby(samples):
        start, end = end, end + len(list(group))
        if abs(value - level) <= MV_PER_CODE and end - start >= 12 and start >= LEAD_CLOCKS:
            return samples[start - LEAD_CLOCKS : start + 12]
    raise Failure(f"the RTL never rests at {level} mV")


def find_wave(samples: list[int], low: int, high: int) -> list[int]:
    """A stretch that swings between two levels all along."""
    length = LEAD_CLOCKS + WAVE_CLOCKS
    for start in range(0, len(samples) - length, 2):
        piece = samples[start : start + length]
        if piece[0] != piece[2] and max(abs(min(piece) - low), abs(max(piece) - high)) <= 24:
            if all(a != c or a != b for a, b, c in zip(piece, piece[1:], piece[2:], strict=False)):
                return piece
    raise Failure(f"the RTL never swings from {low} to {high} mV")


def ngspice(
    circuit: str, sources: list[str], step_ns: float, end_ns: float, nodes: list[str], folder: Path
) -> list[list[float]]:
    """Each node's volts, at each step."""
    lines = ["osd", (CIRCUIT / "parts.cir").read_text(), circuit, *sources, ".control"]
    lines += [f"tran {step_ns}n {end_ns}n 0 {step_ns / 2}n", "linearize"]
    lines += [f"wrdata volts.txt {' '.join(nodes)}", "quit", ".endc", ".end\n"]
    (folder / "deck.cir").write_text("\n".join(lines))
    run("ngspice", "-n", "-b", "deck.cir", folder=folder)
    rows = [line.split()[1::2] for line in (folder / "volts.txt").read_text().splitlines()]
    return [[float(word) for word in column] for column in zip(*rows, strict=True)]


def pad(bit: int, codes: list[int]) -> str:
    """One pad of the DAC, with edges of 2 ns."""
    volts = [3.3 * (code >> bit & 1) for code in codes]
    points = [f"+ 0 {volts[0]}"]
    for n, (old, new) in enumerate(itertools.pairwise(volts), 1):
        if old != new:
            points.append(f"+ {n * CLOCK_NS:.3f}n {old} {n * CLOCK_NS + 2:.3f}n {new}")
    return "\n".join([f"Vd{bit} d{bit} 0 PWL(", *points, "+ )"])


def fit(values: Sequence[float], steps: int) -> tuple[float, float]:
    """The mean and the subcarrier's amplitude, over a whole number of cycles."""
    turn = 2 * math.pi * SUBCARRIER_MHZ / CLOCK_MHZ / steps
    mean = sum(values) / len(values)
    wave = sum((value - mean) * cmath.exp(1j * turn * n) for n, value in enumerate(values))
    return mean, 2 * abs(wave) / len(values)


def measure_output(chip: str, option: int, circuit: str) -> Output:
    levels = datasheet_levels(chip, option)
    with tempfile.TemporaryDirectory() as scratch:
        samples = record(chip, levels["SYNC"], Path(scratch))
        pieces = {name: find_flat(samples, levels[name]) for name in FLAT}
        for name in WAVES:
            pieces[name] = find_wave(samples, levels[f"{name}, low"], levels[f"{name}, high"])
        codes = [value // MV_PER_CODE for piece in pieces.values() for value in piece]
        pads = [pad(bit, codes) for bit in range(9)]
        end_ns = len(codes) * CLOCK_NS
        cvout, cable = ngspice(circuit, pads, STEP_NS, end_ns, ["cvout", "cable"], Path(scratch))

    ends = dict(zip(pieces, itertools.accumulate(map(len, pieces.values())), strict=True))
    errors = {name: 1000 * cvout[ends[name] * STEPS - 1] - levels[name] for name in FLAT}
    losses = []
    for name in WAVES:
        end = ends[name] * STEPS
        mean, amplitude = fit([1000 * v for v in cvout[end - WAVE_CLOCKS * STEPS : end]], STEPS)
        errors[f"{name}, low"] = mean - amplitude - levels[f"{name}, low"]
        errors[f"{name}, high"] = mean + amplitude - levels[f"{name}, high"]
        losses.append(20 * math.log10(fit(pieces[name][-WAVE_CLOCKS:], 1)[1] / amplitude))
    swing = cable[ends["CHARACTER"] * STEPS - 1] - cable[ends["SYNC"] * STEPS - 1]
    return Output(errors, max(losses), swing)


def measure_input(circuit: str) -> tuple[float, float]:
    """ADC codes of the sync tip and of white, eight lines after the video's DC level drops 1 V."""
    line, lines = 1728, 9
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run(OSDSIM, "video", "pal white", "--fields", "1", "--out", "in.mv", folder=folder)
        video = read_mv(folder / "in.mv")[50 * line + 64 :][: lines * line]  # from inside a pulse
        volts = [mv / 1000 + (2 if n < line // 2 else 1) for n, mv in enumerate(video)]
        points = [f"+ {n * CLOCK_NS:.1f}n {volts[n]:.3f}" for n in range(0, len(volts), 4)]
        source = "\n".join(["Vvideo video 0 PWL(", *points, "+ )"])
        (ain,) = ngspice(circuit, [source], STEP_NS, len(video) * CLOCK_NS, ["ain"], folder)
    last = (lines - 1) * line
    return ain[(last + 30) * STEPS] / ADC_VOLTS * 256, ain[(last + 800) * STEPS] / ADC_VOLTS * 256


def measure_reset(circuit: str, threshold: float, cdone_volts: float) -> float:
    """Milliseconds from CDONE's rise until the host's reset passes 1 V."""
    sources = [f".model BSS138 NMOS(Vto={threshold} Kp=0.3)"]
    sources += [f"Vdone cdone 0 PWL(0 0 1u {cdone_volts})"]
    with tempfile.TemporaryDirectory() as scratch:
        (volts,) = ngspice(circuit, sources, 10e3, 40e6, ["cpu_reset"], Path(scratch))
    return next((n / 100 for n, level in enumerate(volts) if level > 1), math.inf)


def reset_delays(circuit: str) -> tuple[float, float]:
    """The shortest and the longest: the BSS138's thresholds, with and without an LED on CDONE."""
    return measure_reset(circuit, 0.5, 3.3), measure_reset(circuit, 1.5, 1.8)


def reset_holds(shortest: float, longest: float) -> bool:
    return LEAST_HOLD_MS <= shortest and longest <= MOST_HOLD_MS


def output_holds(output: Output) -> bool:
    worst = max(map(abs, output.errors_mv.values()))
    return worst <= MOST_ERROR_MV and output.loss_db < MOST_LOSS_DB


def input_holds(tip: float, white: float) -> bool:
    return max(abs(tip - CLAMP_CODE), abs(white - tip - 2000 / MV_PER_CODE)) <= MOST_CODES_OFF


def job() -> None:
    wanted = chips(sys.argv[1])
    held = True
    print("| Chip | SYNC_LEVEL | Worst level | Subcarrier | Into 75 ohms |\n|---|---|---|---|---|")
    for chip, option in itertools.product(wanted, range(3)):
        output = measure_output(chip, option, deck("output"))
        name, error = max(output.errors_mv.items(), key=lambda item: abs(item[1]))
        print(
            f"| {chip.upper()} | {option} | {error:+.0f} mV ({name}) | {-output.loss_db:.2f} dB "
            f"| {output.cable_volts:.2f} V |",
            flush=True,
        )
        held &= output_holds(output)
    tip, white = measure_input(deck("input"))
    print(f"input: sync tip at code {tip:.1f}, white at {white:.1f}")
    shortest, longest = reset_delays(deck("reset"))
    print(f"reset: the host starts {shortest:.1f} to {longest:.1f} ms after CDONE")
    if not held or not input_holds(tip, white) or not reset_holds(shortest, longest):
        raise Failure("the circuit is outside its limits")


if __name__ == "__main__":
    main(job)
