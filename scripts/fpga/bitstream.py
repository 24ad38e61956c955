"""`make fpga`: a bitstream for each chip asked for, with the user's font and options."""

import argparse
import tempfile
from pathlib import Path

from . import flow, options
from .tools import OSDSIM, OUT, BadInput, Failure, chips, main, run, traits

SELF_TESTS = {"": 0, "pal": 625, "ntsc": 525}


def convert_font(font: str, chip: str, rom: Path) -> None:
    source = str(Path(font).absolute()) if font else "default"
    try:
        said = run(OSDSIM, "font", "convert", source, rom, "--glyphs", str(traits(chip).glyphs))
    except Failure as failure:
        raise BadInput("FONT: " + str(failure).partition("\n")[2]) from None
    if font:
        print(said.replace(str(rom), font), end="")


def build(
    chip: str, font: str, settings: dict[str, int], self_test: str, seed: int, target: Path
) -> None:
    OUT.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=OUT) as scratch:
        rom, packed = Path(scratch, "font.hex"), Path(scratch, "packed.bin")
        convert_font(font, chip, rom)
        netlist = flow.synthesise(chip, settings)
        routed = flow.route(chip, netlist, SELF_TESTS[self_test], seed)
        swapped = run("icebram", netlist / "placeholder.hex", rom, text=routed.asc.read_text())
        Path(scratch, "swapped.asc").write_text(swapped)
        run("icepack", Path(scratch, "swapped.asc"), packed)
        packed.replace(target)
    print(f"{target}: {routed.cells} cells, {routed.rams} RAMs, up to {routed.mhz:.1f} MHz")


def job() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("--chip", "--font", "--options", "--self-test", "--seed"):
        parser.add_argument(name, default="")
    given = parser.parse_args()
    if given.self_test not in SELF_TESTS:
        raise BadInput(f"unknown SELF_TEST '{given.self_test}': choose pal or ntsc")
    seed = given.seed or "1"
    if not seed.isdecimal() or len(seed) > 9:
        raise BadInput(f"SEED takes a number of up to nine digits, not '{seed}'")
    settings = {chip: options.parse(chip, given.options) for chip in chips(given.chip)}
    for chip in settings:
        target = OUT / f"{chip}{'-self-test' if given.self_test else ''}.bin"
        build(chip, given.font, settings[chip], given.self_test, int(seed), target)


if __name__ == "__main__":
    main(job)
