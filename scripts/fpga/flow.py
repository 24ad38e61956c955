"""From Verilog to a routed UP5K. The font is a placeholder that icebram can find again."""

import json
import shutil
from pathlib import Path

from .boards import Board, Routed
from .options import chparam_flags
from .tools import CLOCK_MHZ, ROOT, Failure, cached, chip_sources, placeholder, run, yosys

COMPARE_MAP = "rtl/boards/compare_map.v"
# ABC's default for a wire is a third of what routing gives, and it would build logic too deep.
WIRE_DELAY_PS = 2500
# After its sync word, a bitstream sets the clock that reads the rest: low, medium or high.
# That comes before the CRC starts, and icepack always writes low.
LOAD_SLOWLY, LOAD_FASTER = bytes.fromhex("7EAA997E 5100"), bytes.fromhex("7EAA997E 5101")


def synthesise(chip: str, options: dict[str, int]) -> Path:
    """A folder with the chip top's netlist.v, and the placeholder.hex that its ROM holds."""
    sources = chip_sources(chip)

    def make(folder: Path) -> None:
        print(f"synthesise the {chip}", flush=True)
        (folder / "placeholder.hex").write_text(placeholder(chip))
        settings = chparam_flags(options)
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


def assemble(board: Board, chip: str, options: dict[str, int], self_test: int) -> Path:
    """A folder with board.json: the chip's netlist, gate for gate, in the board top."""
    netlist = synthesise(chip, options)

    def make(folder: Path) -> None:
        for name in ("netlist.v", "placeholder.hex"):
            shutil.copy(netlist / name, folder)
        yosys(
            folder,
            "read_verilog -lib netlist.v",
            f"read_verilog -defer -sv {' '.join(board.sources)}",
            f"chparam -set CHIP {chip[2:]} -set SELF_TEST {self_test} $abstract\\{board.name}",
            f"synth_ice40 -top {board.name}",
            "read_verilog -overwrite netlist.v",
            f"hierarchy -check -top {board.name}; flatten; opt_clean -purge",
            "write_json board.json",
        )

    inputs = [netlist / "netlist.v", Path(__file__), *(ROOT / s for s in board.sources)]
    return cached(f"{chip}-{board.name}", [str(self_test), *inputs], make)


def route(board: Board, chip: str, options: dict[str, int], self_test: int, seed: int) -> Routed:
    """Fails below 27 MHz."""
    design = assemble(board, chip, options, self_test)

    def make(folder: Path) -> None:
        print(f"place and route the {chip} for the {board.title}, seed {seed}", flush=True)
        shutil.copy(design / "placeholder.hex", folder)
        run(
            *("nextpnr-ice40", "--up5k", "--package", "sg48", "--pcf", board.pin_file),
            *("--freq", str(CLOCK_MHZ), "--seed", str(seed), "--json", design / "board.json"),
            *("--asc", "board.asc", "--report", "report.json", "--quiet", "--log", "nextpnr.log"),
            folder=folder,
        )

    folder = cached(f"{chip}-routed", [design.name, str(seed), board.pin_file], make)
    report = json.loads((folder / "report.json").read_text())
    used = {kind: count["used"] for kind, count in report["utilization"].items()}
    (clock,) = report["fmax"].values()
    return Routed(folder, used["ICESTORM_LC"], used["ICESTORM_RAM"], clock["achieved"])


def pack(routed: Routed, rom: Path, target: Path) -> None:
    """Writes the bitstream with the font in `rom`."""
    placed = (routed.folder / "board.asc").read_text()
    swapped = run("icebram", routed.folder / "placeholder.hex", rom, text=placed)
    run("icepack", "-", target, text=swapped)
    packed = target.read_bytes()
    if LOAD_SLOWLY not in packed[:64]:
        raise Failure("icepack's bitstream does not start with the speed of loading")
    target.write_bytes(packed.replace(LOAD_SLOWLY, LOAD_FASTER, 1))
