"""Runs what the flow makes under osdsim: chip tops, netlists, and unpacked bitstreams."""

import re
import sys
from pathlib import Path

from . import bitstream, flow
from .tools import (
    BUILD,
    OSDSIM,
    ROOT,
    VECTORS,
    cached,
    chip_sources,
    chips,
    main,
    run,
    traits,
    yosys,
)

SHIMS = ROOT / "sim" / "tests" / "fpga" / "shims"
# A plug-in holds the harness's side of the interface too.
HARNESS = [
    ROOT / "sim/dut" / name for name in ("osd_bench.v", "verilated.cpp", "runtime.cpp", "dut.h")
]
BOARD_PORTS = (
    "input [7:0] adc, input clk, rst_n, cs_n, sclk, sin, mute_n, sepin, cs2_ctrl2, "
    "sclk2_scl_synin, output [8:0] dac, output [1:0] chablk, output syncjdg, sepout, "
    "dav_hftonout, inout dout_sda"
)


def plugin(name: str, shim: str, design: str, defines: list[str]) -> Path:
    """Compiles `design`, which may use iCE40 cells, inside a shim."""

    def make(folder: Path) -> None:
        print(f"compile {name}", flush=True)
        (folder / "design.v").write_text(design)
        yosys(folder, "write_file cells.v +/ice40/cells_sim.v")
        flags = [f"-D{word}" for word in ("PINS_ONLY", "NO_ICE40_DEFAULT_ASSIGNMENTS", *defines)]
        flags += ["-v cells.v", "--timescale 1ps/1ps", "-Wno-TIMESCALEMOD", "-Wno-UNOPTFLAT"]
        run(
            *("env", f"BUILD={BUILD}", f"DUT_FLAGS={' '.join(flags)}", "DUT_OPTIMISE=-O1"),
            *(ROOT / "scripts/simulators/plugin", "core.so", "design.v", SHIMS / shim),
            folder=folder,
        )

    inputs: list[Path | str] = [design, *defines, SHIMS / shim, SHIMS / "ports.vh", *HARNESS]
    return cached(name, [Path(__file__), *inputs], make) / "core.so"


def tops_plugin() -> Path:
    """All chip tops as RTL. Their core is renamed, since the shim takes its name."""
    sources = dict.fromkeys(source for chip in chips("") for source in chip_sources(chip))
    design = "".join((ROOT / source).read_text() for source in sources)
    design = re.sub(r"\bosd_core\b", "inner_core", design).replace('"rtl/', f'"{ROOT}/rtl/')
    return plugin("tops", "chips.v", design, [f"WITH_{chip.upper()}" for chip in chips("")])


def vectors(chip: str, *names: str) -> list[Path]:
    wanted = [name for name in names if name != "slicer" or traits(chip).slicer]
    return [VECTORS / f"{name}.vec" for name in wanted]


def check_netlist(chip: str) -> str:
    """Compares every pin on every clock. The model gets the random placeholder font too."""
    folder = flow.synthesise(chip, {})
    design = (folder / "netlist.v").read_text()
    dut = plugin(f"{chip}-netlist", "chips.v", design, [f"WITH_{chip.upper()}"])
    files = vectors(chip, "display", "pins", "slicer")
    font = folder / "placeholder.hex"
    return run(OSDSIM, "run", *files, "--chip", chip, "--dut", dut, "--font", font)


def bitstream_plugin(packed: Path) -> Path:
    inputs = [packed, flow.PIN_FILE, Path(__file__)]
    unpacked = cached("unpacked", inputs, lambda folder: unpack(packed, folder))
    return plugin(f"{packed.stem}-board", "board.v", (unpacked / "board.v").read_text(), [])


def unpack(packed: Path, folder: Path) -> None:
    run("iceunpack", packed, "board.asc", folder=folder)
    design = run(
        *("icebox_vlog", "-c", "-n", "upduino", "-d", "sg48", "-p", flow.PIN_FILE),
        "board.asc",
        folder=folder,
    )
    # icebox_vlog leaves out the pads that a chip ignores, and declares the others twice.
    design = re.sub(r"^module .*", f"module upduino ({BOARD_PORTS});", design, flags=re.M)
    ports = "|".join(re.findall(r"(\w+)(?:,|$)", BOARD_PORTS))
    (folder / "board.v").write_text(re.sub(rf"^wire ({ports});", "", design, flags=re.M))


def check_bitstream(chip: str, self_test: str = "") -> str:
    """Covers place and route, the font swap, the pads and power-on, by expectations alone."""
    target = BUILD / "fpga" / "work" / f"{chip}{self_test and '-self-test'}.bin"
    bitstream.build(chip, "", {}, self_test, 1, target)
    names = ["self-test"] if self_test else ["display", "slicer"]
    dut = bitstream_plugin(target)
    return run(OSDSIM, "run", *vectors(chip, *names), "--chip", chip, "--dut", dut, "--tolerant")


def job() -> None:
    for chip in chips(sys.argv[2]):
        if sys.argv[1] == "netlist":
            print(check_netlist(chip), end="", flush=True)
        else:
            print(check_bitstream(chip), end="", flush=True)
            print(check_bitstream(chip, "pal"), end="", flush=True)


if __name__ == "__main__":
    main(job)
