"""Times the model's movie by the wall clock."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 9
MOVIE_FIELDS, FIELD_SECONDS, FRAME_BYTES = 250, 0.02, 3 * 720 * 576


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def load_vector(osdsim: Path, folder: str, load: str, fields: int) -> Path:
    command = [str(osdsim), "bench", "--print", load, "--fields", str(fields)]
    path = Path(folder, f"{load}.vec")
    path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    return path


def movie_seconds(osdsim: Path, vector: Path) -> float:
    """Through a pipe, as to a player."""
    command = [str(osdsim), "run", str(vector), "--dut", "model", "--movie", "-"]
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        count = subprocess.run(["wc", "-c"], stdin=run.stdout, check=True, capture_output=True)
    if run.returncode or int(count.stdout) // FRAME_BYTES != MOVIE_FIELDS // 2:
        sys.exit("the movie is not whole")
    return time.monotonic() - start


def keeps_up(osdsim: Path, folder: str) -> bool:
    vector = load_vector(osdsim, folder, "overlay", MOVIE_FIELDS)
    paces = [MOVIE_FIELDS * FIELD_SECONDS / movie_seconds(osdsim, vector) for _ in range(ROUNDS)]
    print(f"overlay: the model's movie runs at {spread(paces)} of real time")
    return statistics.median(paces) >= 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("osdsim", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        return not keeps_up(options.osdsim, folder)


if __name__ == "__main__":
    sys.exit(main())
