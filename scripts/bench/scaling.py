"""Compares processor time and peak memory for a job and the same job ten times as long."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

from bench.speed import spread

ROUNDS = 5
SCREEN = 'video pal\nvideo noise 30\nsend DC 00 B0 20 C0 21\ntext 0 0 "SCALING"\n'


def cost(command: list[str]) -> tuple[float, float]:
    """Seconds and megabytes, by GNU time: a child of Python would inherit Python's peak."""
    done = subprocess.run(
        ["time", "-f", "%U %S %M", *command], check=True, capture_output=True, text=True
    )
    user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
    return user + system, kilobytes / 1000


def vector(fields: int) -> list[str]:
    Path(f"{fields}.vec").write_text(f"{SCREEN}wait {fields} fields\n")
    return ["run", f"{fields}.vec", "--png", "out.png", "--cvout", os.devnull]


@cache
def film(frames: int) -> list[str]:
    source = ["-f", "lavfi", "-i", "testsrc=size=720x576", "-frames", str(frames)]
    subprocess.run(
        ["ffmpeg", "-v", "error", *source, "-pix_fmt", "yuv420p", f"{frames}.y4m"], check=True
    )
    text = f"{SCREEN}video picture {frames}.y4m\nwait {2 * frames} fields\n"
    Path(f"film{frames}.vec").write_text(text)
    return ["run", f"film{frames}.vec", "--movie", os.devnull]


def capture(frames: int) -> Path:
    """A host that rewrites a row twice a millisecond."""
    path = Path(f"{frames}.vcd")
    with path.open("w") as out:
        out.write("$timescale 1 ns $end\n")
        out.writelines(
            f"$var wire 1 {n} {name} $end\n"
            for n, name in zip("abc", ("CS", "SCLK", "SIN"), strict=True)
        )
        out.write("$enddefinitions $end\n#0 1a 1b 1c\n")
        for frame in range(frames):
            now = 500000 * frame + 1000
            out.write(f"#{now} 0a\n")
            for byte in b"\xdd\x03\xc0\x01\x80\x00\x90" + f"{frame:24}".encode():
                for bit in range(8):
                    out.write(f"#{now + 500} 0b {byte >> bit & 1}c\n#{now + 1000} 1b\n")
                    now += 1000
            out.write(f"#{now + 3000} 1a\n")
    return path


def main(build: Path) -> int:
    osdsim, poll = str(build / "osdsim"), str(build / "poll")
    jobs: dict[str, Callable[[int], list[str]]] = {
        "run, 6 fields": lambda times: [osdsim, *vector(6 * times)],
        "run --movie over a film, 5 frames": lambda times: [osdsim, *film(5 * times)],
        "the same on the model": lambda times: [osdsim, *film(5 * times), "--dut", "model"],
        "a program that polls, 0.1 s": lambda times: [poll, str(100_000 * times)],
        "replay --list, 4,000 frames": lambda times: [
            osdsim,
            "replay",
            str(capture(4000 * times)),
            "--list",
        ],
        "replay --png, 200 frames": lambda times: [
            osdsim,
            "replay",
            str(capture(200 * times)),
            "--png",
            "out.png",
        ],
    }
    status = 0
    for name, job in jobs.items():
        commands = [job(times) for times in (1, 10)]
        rounds = [[cost(command) for command in commands] for _ in range(ROUNDS)]
        ratios = [long[0] / short[0] for short, long in rounds]
        short_mb, long_mb = (max(pair[i][1] for pair in rounds) for i in (0, 1))
        print(
            f"{name}, times ten: {spread(ratios)} times as long;",
            f"{short_mb:.1f} MB, then {long_mb:.1f} MB",
            flush=True,
        )
        status |= statistics.median(ratios) > 11 or long_mb > min(100, 1.1 * short_mb)
    return status


if __name__ == "__main__":
    built = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        sys.exit(main(built))
