"""Prints rtl/font/osd_font_pkg.sv, which holds the default font for the chip tops."""

from pathlib import Path

ROM = Path(__file__).resolve().parents[1] / "rtl/font/default.hex"
GLYPHS = 256
PACKAGE = """\
// The default font, so that a chip top needs no path to it.
// scripts/font_package.py prints this file.
package osd_font_pkg;
  // A line is a glyph, from its top row down.
  localparam logic [256*18*12-1:0] DEFAULT = {{
{}
  }};
endpackage
"""


def font_package() -> str:
    words = ROM.read_text().split()
    glyphs = ["216'h" + "_".join(words[code::GLYPHS]) for code in range(GLYPHS)]
    ends = [","] * (GLYPHS - 1) + [" "]
    lines = (f"    {glyphs[code]}{ends[code]}  // {code:02X}" for code in range(GLYPHS))
    return PACKAGE.format("\n".join(lines))


if __name__ == "__main__":
    print(font_package(), end="")
