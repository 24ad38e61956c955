"""Shows that the suite's expectations can fail. Each `expect` line gets false twins just before it,
and a run must report every twin and nothing else, in lockstep and in the tolerant mode."""

import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from verify.checks import listed_runs

EXPECT = re.compile(r'\s*(?:on((?: +lc747\d\d)+) +)?expect +((?:"(?:\\.|[^"])*"|[^"#])*)', re.I)
TEXT = re.compile(r'"(?:\\.|[^"])*"')
LAST_CHARACTER = re.compile(r'(\\x..|\\.|.)"$')
MODES = ((), ("--tolerant",))


def other_text(claim: str) -> str:
    def change(text: re.Match[str]) -> str:
        return LAST_CHARACTER.sub(lambda last: '%"' if last[1] != "%" else '&"', text[0])

    return TEXT.sub(change, claim, count=1)


def with_word(words: list[str], index: int, word: str) -> str:
    return " ".join([*words[:index], word, *words[index + 1 :]])


def other_figures(words: list[str]) -> list[str]:
    """Just outside the claim, on each side."""
    at = next(i for i, word in enumerate(words) if word in "=<>")
    if words[at] != "=":
        return [with_word(words, at, "<" if words[at] == ">" else ">")]
    tolerance = float(words[at + 3]) if words[at + 2 :] else 0
    apart = 2 * tolerance + 1e-3
    return [with_word(words, at + 1, f"{float(words[at + 1]) + by:.6f}") for by in (apart, -apart)]


def twins(claim: str) -> list[str]:
    """What cannot be true if the claim, which follows `expect`, is."""
    words = claim.split()
    kind = words[0].lower()
    if kind == "shows":  # hides has to find it without being told its form
        return [other_text(claim), "hides " + TEXT.findall(claim)[0]]
    if kind == "hides":
        return ["shows" + claim[len(kind) :]]
    if kind == "text":
        return [other_text(claim)]
    if kind in ("read", "cell"):
        places = [i for i in range(1, len(words)) if words[i] != "xx"] if kind == "read" else [3]
        return [with_word(words, i, f"{int(words[i], 16) ^ 1 << i % 7:02X}") for i in places]
    if kind == "pin" and words[2][0].isalpha():
        return [with_word(words, 2, "SYNC" if words[2].upper() != "SYNC" else "VIDEO")]
    if kind in ("reg", "pin", "update", "ack"):
        return [with_word(words, len(words) - 1, str(int(words[-1], 0) ^ 1))]
    return other_figures(words)


def falsified(text: str, chip: str) -> tuple[list[str], set[int]]:
    """The vector's lines with the twins for this chip, and the twins' line numbers."""
    lines: list[str] = []
    false: set[int] = set()
    for line in text.splitlines():
        found = EXPECT.match(line)
        for twin in twins(found[2].strip()) if found and chip in (found[1] or chip) else []:
            lines.append(f"expect {twin}")
            false.add(len(lines))
        lines.append(line)
    return lines, false


def check(osdsim: Path, chip: str, path: str, mode: tuple[str, ...]) -> Counter[str]:
    """Counts the twins, and the lines that got the wrong verdict, which it prints."""
    lines, false = falsified(Path(path).read_text(), chip)
    if not false:
        return Counter()
    with tempfile.TemporaryDirectory() as traces:
        done = subprocess.run(
            [
                osdsim.resolve(),
                "run",
                "-",
                "--chip",
                chip,
                "--one-thread",
                "--traces",
                traces,
                *mode,
            ],
            input="\n".join(lines),
            cwd=Path(path).parent,
            capture_output=True,
            text=True,
        )
    reported = {int(n) for n in re.findall(r"^-:(\d+): expect failed", done.stderr, re.M)}
    name = " ".join((path, chip, *mode))
    for number in sorted(reported ^ false):
        print(f"{name}: {'held' if number in false else 'failed'}: {lines[number - 1]}", flush=True)
    fails = done.returncode == 1 and done.stdout.splitlines()[-1].startswith("FAIL")
    if not fails:
        print(f"{name}: exit status {done.returncode}\n{done.stderr}", flush=True)
    return Counter(runs=1, twins=len(false), wrong=len(reported ^ false) + (not fails))


def campaign(osdsim: Path, runs: list[tuple[str, str]]) -> Counter[str]:
    jobs = [(chip, path, mode) for chip, path in runs for mode in MODES]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return sum(pool.map(lambda job: check(osdsim, *job), jobs), Counter())


def main() -> int:
    osdsim = Path(sys.argv[1])
    total = campaign(osdsim, listed_runs(osdsim, *sys.argv[2:]))
    good = total["twins"] > 0 and not total["wrong"]
    print(
        f"{'PASS' if good else 'FAIL'}: {total['twins']:,} false expectations in "
        f"{total['runs']} runs, {total['wrong']} wrong verdicts"
    )
    return int(not good)


if __name__ == "__main__":
    sys.exit(main())
