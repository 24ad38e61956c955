"""From Verilog to a routed UP5K. The font is a placeholder that icebram can find again."""

import json
import random
import shutil
from dataclasses import dataclass
from pathlib import Path

from .tools import CLOCK_MHZ, ROOT, cached, chip_sources, run, traits, yosys

BOARD_SOURCES = ["rtl/boards/ice40_pads.v", "rtl/boards/self_test.v", "rtl/boards/upduino.v"]
COMPARE_MAP = "rtl/boards/compare_map.v"
PIN_FILE = ROOT / "rtl" / "boards" / "upduino.pcf"
GLYPH_ROWS = 18
# ABC's default for a wire is a third of what routing gives, and it would build logic too deep.
WIRE_DELAY_PS = 2500


@dataclass(frozen=True)
class Routed:
    asc: Path
    cells: int
    rams: int
    mhz: float


def synthesise(chip: str, options: dict[str, int]) -> Path:
    """A folder with the chip top's netlist.v, and the placeholder.hex that its ROM holds."""
    sources = chip_sources(chip)

    def make(folder: Path) -> None:
        print(f"synthesise the {chip}", flush=True)
        dots = random.Random(1)
        words = (f"{dots.getrandbits(12):03x}\n" for _ in range(GLYPH_ROWS * traits(chip).glyphs))
        (folder / "placeholder.hex").write_text("".join(words))
        settings = "".join(f"-set {name} {value} " for name, value in options.items())
        yosys(
            folder,
            f"read_verilog -defer -sv {' '.join(sources)}",
            f'chparam -set FONT "placeholder.hex" {settings} $abstract\\{chip}',
            f"synth_ice40 -top {chip} -run :coarse",
            "opt -nodffe -nosdff; wreduce; opt_clean",  # so that constants show as such
            f"techmap -map {COMPARE_MAP}",
            f"scratchpad -set synth_ice40.abc9.W {WIRE_DELAY_PS}",
            "synth_ice40 -abc9 -device u -run coarse:",
            f"rename -top {chip}; splitnets; opt_clean -purge",
            "write_verilog -noattr netlist.v",
        )

    scripts = [Path(__file__), ROOT / COMPARE_MAP]
    return cached(chip, [str(options), *scripts, *(ROOT / source for source in sources)], make)


def route(chip: str, netlist: Path, self_test: int, seed: int) -> Routed:
    """Puts that netlist, gate for gate, into the board top. Fails below 27 MHz."""

    def make(folder: Path) -> None:
        print(f"place and route the {chip}, seed {seed}", flush=True)
        shutil.copy(netlist / "netlist.v", folder)
        yosys(
            folder,
            "read_verilog -lib netlist.v",
            f"read_verilog -defer -sv {' '.join(BOARD_SOURCES)}",
            f"chparam -set CHIP {chip[2:]} -set SELF_TEST {self_test} $abstract\\upduino",
            "synth_ice40 -top upduino",
            "read_verilog -overwrite netlist.v",
            "hierarchy -check -top upduino; flatten; opt_clean -purge",
            "write_json board.json",
        )
        run(
            *("nextpnr-ice40", "--up5k", "--package", "sg48", "--pcf", PIN_FILE),
            *("--freq", str(CLOCK_MHZ), "--seed", str(seed), "--json", "board.json"),
            *("--asc", "board.asc", "--report", "report.json", "--quiet", "--log", "nextpnr.log"),
            folder=folder,
        )
        (folder / "board.json").unlink()

    inputs = [netlist / "netlist.v", PIN_FILE, Path(__file__), *(ROOT / s for s in BOARD_SOURCES)]
    folder = cached(f"{chip}-routed", [str((self_test, seed)), *inputs], make)
    report = json.loads((folder / "report.json").read_text())
    used = {kind: count["used"] for kind, count in report["utilization"].items()}
    (clock,) = report["fmax"].values()
    return Routed(
        folder / "board.asc", used["ICESTORM_LC"], used["ICESTORM_RAM"], clock["achieved"]
    )
