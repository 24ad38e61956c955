"""Runs that behave like a VCR's firmware: menus go on and off over video at any phase, among
changes of channel and standard, muting and resets. Our core and model must raise no alarm in them.
A vector that does is kept in BUILD/firmware-runs."""

import argparse
import json
import os
import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from chip_table import Chip, chip_table

LINE, FIELD = 1728, 540_000  # clocks
ACTIONS = 7
# By the chip's number of standards: its name for each, and the source's.
USUAL = {"pal": "pal", "ntsc": "ntsc"}
SIX = USUAL | {name: name for name in ("pal-m", "pal-n", "pal-60", "ntsc-443")}
PATTERNS = ("bars", "black", "grey", "white", "ramp", "multiburst")
# What a tape or a cable does to the video, and the value that ends it.
FLAWS = {"noise 36": "off", "jitter 0.3": "0", "head-switch 4": "0", "dropouts 3": "0"}
FLAWS |= {"gain -2": "0", "rate 0.3": "0", "hum 60": "0", "offset 300": "0"}
FLAWS |= {"lowpass 3": "off", "echo 2 15": "off", "copy-protection on": "off"}
# Fields that firmware sets now and then, and how many values each has.
SETTINGS = {"VP": 64, "HP": 64, "VS2": 4, "HS2": 4, "BK1": 2, "EGL": 2, "DISLIN": 2, "BCL": 2}
SETTINGS |= {"CB": 2, "LNA": 13, "LPA": 8, "VNPSEL": 2, "VSPSEL": 2, "MSKSEL": 2, "OSCSTP": 2}
SETTINGS |= {"RN": 8, "SN": 16, "SEL0": 2, "MOD0": 2}
WORDS = ("PLAY", "REC", "STOP", "TIMER", "CH 12", "0:42:17", "SP", "AV1", "▶", "● REC", "SETUP")


class Firmware:
    """Writes one run. Each action leaves the chip as the datasheets want it for the next."""

    def __init__(self, seed: str, name: str, chip: Chip) -> None:
        self.dice = random.Random(seed)
        self.chip = chip
        self.standards = USUAL if chip.slicer else SIX
        self.standard = self.dice.choice(list(self.standards))
        self.lines = [f"# seed {seed}", f"chip {name}"]
        if self.dice.random() < 0.3:
            self.say(f"option dot-clock {self.dice.uniform(6, 8):.2f}")

    def say(self, *lines: str) -> None:
        self.lines += lines

    def pause(self) -> None:
        longest = self.dice.choice((LINE, FIELD, FIELD, 3 * FIELD))
        self.say(f"wait {self.dice.randrange(1, longest)} clocks")

    def boot(self) -> None:
        pick = self.dice.randrange
        self.erase()
        self.say(f"set standard={self.standard} FS=1 VP={pick(20)} HP={pick(24, 48)}")

    def erase(self) -> None:
        self.say("set DSPON=0 RAMERS=1", "wait 700 us")

    def write(self) -> None:
        pick = self.dice.randrange
        for _ in range(pick(1, 5)):
            attribute = " attribute" * (pick(4) == 0)
            row = self.dice.choice((0, 1, 11, pick(12)))
            self.say(f'text {row} {pick(16)} "{self.dice.choice(WORDS)}"{attribute}')

    def look(self, internal: bool) -> None:
        pick = self.dice.randrange
        size = pick(3) * (pick(3) == 0)
        self.say(
            f"set BLK={pick(4)} BLK2={int(pick(5) == 0)} BK0={pick(2)} RV={int(pick(4) == 0)}",
            f"set VS1={size} HS1={size} PH={pick(8)} NON={int(pick(4) == 0)} INT={int(internal)}",
            "set DSPON=1",
        )

    def menu(self) -> None:
        if self.dice.random() < 0.5:
            self.say(f"fill {self.dice.randrange(1000)}")
        else:
            self.erase()
            self.write()
        self.look(internal=True)

    def leave_menu(self) -> None:
        if self.dice.random() < 0.3:
            self.erase()
        self.say("set INT=0")

    def visit_menu(self) -> None:
        """The video changes behind it, so the two rasters are out of step when it goes."""
        self.menu()
        self.pause()
        self.tune()
        self.say("wait 1.2 fields")
        self.pause()
        self.leave_menu()
        self.say("wait 1 field")

    def overlay(self) -> None:
        self.write()
        self.look(internal=False)

    def tune(self) -> None:
        """A new channel starts at a phase of its own."""
        source = self.standards[self.standard]
        if self.dice.random() < 0.15:
            source = {"pal": "288p", "ntsc": "240p"}.get(source, source)
        self.say(f"video {source} {self.dice.choice(PATTERNS)}")

    def change_channel(self) -> None:
        if self.dice.random() < 0.5:
            self.say("video off", self.dice.choice(("video noise 12", "video noise off")))
            self.pause()
        self.mend_video()
        self.tune()

    def set_standard(self) -> None:
        self.say(f"set standard={self.standard}")

    def change_standard(self) -> None:
        self.standard = self.dice.choice(list(self.standards))
        steps = [self.tune, self.set_standard]
        self.dice.shuffle(steps)
        steps[0]()
        self.pause()
        steps[1]()

    def play_tape(self) -> None:
        self.say(*(f"video {flaw}" for flaw in self.dice.sample(list(FLAWS), 2)))

    def mend_video(self) -> None:
        self.say(*(f"video {flaw.split()[0]} {end}" for flaw, end in FLAWS.items()))

    def mute(self) -> None:
        on, off = self.dice.choice((("set MUT=1", "set MUT=0"), ("pin MUTE 0", "pin MUTE 1")))
        self.say(on)
        self.pause()
        self.say(off)

    def reset(self) -> None:
        self.say(self.dice.choice(("reset", "set SYSRST=1")))
        self.boot()
        self.dice.choice((self.menu, self.overlay))()

    def poll(self) -> None:
        """Reads the label; or, without a slicer, updates the counter."""
        if self.chip.slicer:
            self.say("set VPM=0", "video vps " + self.dice.randbytes(13).hex(" "), "wait 2 fields")
            self.pause()
            self.say("read 13")
        else:
            self.write()

    def adjust(self) -> None:
        for name in self.dice.sample(list(SETTINGS), 4):
            self.say(f"set {name}={self.dice.randrange(SETTINGS[name])}")

    def blue_back(self) -> None:
        if self.chip.slicer:
            self.say(f"set HLFINT={self.dice.randrange(2)} SN=1")

    def vector(self) -> str:
        """It ends on a picture that the instruments have to judge."""
        self.tune()
        self.pause()
        self.say("reset")
        self.boot()
        actions = [self.menu, self.leave_menu, self.visit_menu] * 2
        actions += [self.overlay, self.write, self.poll]
        actions += [self.change_channel, self.change_standard, self.play_tape, self.mute]
        actions += [self.reset, self.blue_back, self.adjust, self.adjust]
        for action in self.dice.choices(actions, k=ACTIONS):
            action()
            self.pause()
        self.mend_video()
        self.say(*["set HLFINT=0"] * bool(self.chip.slicer), "set LNA=0", "wait picture")
        return "\n".join(self.lines) + "\n"


def run_one(osdsim: Path, folder: Path, seed: str, number: int, flags: list[str]) -> Counter[str]:
    chips = list(chip_table(osdsim).items())
    path = folder / f"{seed}-{number}.vec"
    path.write_text(Firmware(path.stem, *chips[number % len(chips)]).vector())
    command = [str(osdsim), "run", str(path), "--one-thread", "--traces", str(folder), *flags]
    done = subprocess.run([*command, "--json", "-"], capture_output=True, text=True)
    verdict = json.loads(done.stdout)["vectors"][0] if done.stdout else {}
    if done.returncode:
        print(done.stderr, end="", flush=True)
    else:
        path.unlink()
    tally = Counter(runs=1, alarms=int(done.returncode != 0), clocks=verdict.get("clocks", 0))
    tally.update(verdict.get("watched", {}))
    return tally


def campaign(osdsim: Path, folder: Path, seed: str, runs: int, *flags: str) -> Counter[str]:
    """Adds up the runs, the alarms, the clocks, and what each instrument compared."""
    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tallies = pool.map(lambda n: run_one(osdsim, folder, seed, n, list(flags)), range(runs))
        return sum(tallies, Counter())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--seed", default="1")
    parser.add_argument("--runs", type=int, default=1000)
    given, flags = parser.parse_known_args()
    folder = given.build / "firmware-runs"
    total = campaign(given.build / "osdsim", folder, given.seed, given.runs, *flags)
    alarms = total.pop("alarms", 0)
    print(", ".join(f"{count:,} {name}" for name, count in total.items()))
    print(f"{'FAIL' if alarms else 'PASS'}: {alarms} of {total['runs']} runs raised an alarm")
    return int(alarms > 0)


if __name__ == "__main__":
    sys.exit(main())
