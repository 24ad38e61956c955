"""Paths and outside tools that the tests share."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("OSDSIM_BUILD", ROOT / "build"))
OSDSIM = BUILD / "osdsim"
OUTSIDE_DATA = Path(os.environ.get("OSDSIM_DATA", ROOT.parent / "shared" / "data"))
MODEL_SOURCES = [*ROOT.glob("cmodel/*.c"), *ROOT.glob("cmodel/fast/*.c")]
CHIPS = ("lc74794", "lc74776", "lc74787")
FRAME_BYTES = {"pal": 2160000, "ntsc": 1801800}


def hacktv(path, mode, frames, *extra):
    """Writes frames of hacktv's colour bars as raw 16-bit samples."""
    command = ["hacktv", "-o", "file:-", "-m", mode, "-s", "27000000", "-t", "int16"]
    command += [*map(str, extra), "test:colourbars"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        samples = process.stdout.read(FRAME_BYTES[mode] * frames)
        process.kill()
    assert len(samples) == FRAME_BYTES[mode] * frames
    Path(path).write_bytes(samples)
    return path


def make(*arguments, folder=ROOT, status=0):
    """Runs make as a user would, outside the make that runs the tests."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}
    if folder == ROOT:
        arguments = (f"BUILD={os.path.relpath(BUILD, ROOT)}", *arguments)
    done = subprocess.run(
        ["make", *map(str, arguments)], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done
