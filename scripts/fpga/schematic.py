"""Draws docs/images/circuit.svg. Values come from the ngspice decks, so the two cannot differ."""

import re
import sys
from html import escape
from pathlib import Path

from .tools import CIRCUIT

Point = tuple[int, int]
# Each symbol lies along the x axis, 40 long.
SYMBOLS = {
    "R": "M0 0h4m0 -6h32v12h-32zm32 6h4",
    "C": "M0 0h16m0 -11v22m8 0v-22m0 11h16",
    "L": "M0 0h4a4 6 0 0 1 8 0a4 6 0 0 1 8 0a4 6 0 0 1 8 0a4 6 0 0 1 8 0h4",
    "D": "M0 0h12m0 -8v16l16 -8zm16 0v16m0 -8h12",
}


def part_values() -> dict[str, str]:
    decks = "".join((CIRCUIT / name).read_text() for name in ("input.cir", "output.cir"))
    found = re.findall(r"^([RCLD]\d+) \S+ \S+ (\S+)$", decks, re.M)
    return {name: value.replace("Meg", "M").replace("u", "µ") for name, value in found}


class Sheet:
    def __init__(self) -> None:
        self.values = part_values()
        self.shapes: list[str] = []

    def path(self, outline: str, extra: str = "") -> None:
        self.shapes.append(f'<path d="{outline}" fill="none" stroke="#000" {extra}/>')

    def text(self, x: int, y: int, words: str, anchor: str = "start", extra: str = "") -> None:
        self.shapes.append(
            f'<text x="{x}" y="{y}" text-anchor="{anchor}" {extra}>{escape(words)}</text>'
        )

    def title(self, y: int, words: str) -> None:
        self.text(20, y, words, extra='font-size="16" font-weight="bold"')

    def wire(self, *points: Point) -> None:
        self.path("M" + "L".join(f"{x} {y}" for x, y in points))

    def dots(self, *points: Point) -> None:
        self.shapes += [f'<circle cx="{x}" cy="{y}" r="3"/>' for x, y in points]

    def ground(self, x: int, y: int) -> None:
        self.path(f"M{x} {y}v8m-10 0h20m-16 4h12m-8 4h4")

    def across(self, name: str, x: int, y: int, value: str = "") -> None:
        self.path(SYMBOLS[name[0]], f'transform="translate({x} {y})"')
        self.text(x + 20, y - 14, f"{name} {value or self.values[name]}", "middle")

    def down(self, name: str, x: int, y: int, value: str = "") -> None:
        self.path(SYMBOLS[name[0]], f'transform="translate({x} {y}) rotate(90)"')
        self.text(x + 14, y + 18, name)
        self.text(x + 14, y + 32, value or self.values[name])

    def shunt(self, name: str, x: int, y: int) -> None:
        """From a wire at y to ground."""
        self.dots((x, y))
        self.wire((x, y), (x, y + 10))
        self.down(name, x, y + 10)
        self.ground(x, y + 50)

    def amplifier(self, name: str, x: int, y: int) -> None:
        """Its + input is at (x, y), its - input 30 lower, and its output at (x + 60, y + 15)."""
        self.path(f"M{x} {y - 15}v60l60 -30z")
        self.text(x + 4, y + 4, "+")
        self.text(x + 4, y + 34, "−")
        self.text(x + 14, y + 19, name)

    def box(self, x: int, y: int, width: int, height: int, *lines: str) -> None:
        self.path(f"M{x} {y}h{width}v{height}h{-width}z")
        for n, words in enumerate(lines):
            self.text(x + width // 2, y + 20 + 16 * n, words, "middle")


def draw_input(s: Sheet) -> None:
    s.title(30, "Input: clamp and ADC")
    s.text(20, 74, "CVIN")
    s.wire((55, 70), (90, 70))
    s.across("C1", 90, 70)
    s.wire((130, 70), (560, 70))
    s.text(20, 204, "3.3 V")
    s.wire((55, 200), (70, 200))
    s.across("R1", 70, 200)
    s.wire((110, 200), (290, 200))
    s.shunt("R2", 130, 200)
    s.shunt("C2", 190, 200)
    s.wire((190, 70), (190, 110))
    s.down("R4", 190, 110)
    s.wire((190, 150), (190, 200))
    s.text(215, 193, "150 mV")
    s.amplifier("U1A", 290, 200)
    s.wire((350, 215), (380, 215))
    s.across("D1", 380, 215)
    s.wire((420, 215), (460, 215))
    s.wire((290, 230), (270, 230), (270, 270), (460, 270), (460, 150))
    s.down("R3", 460, 110)
    s.wire((460, 110), (460, 70))
    s.dots((190, 70), (460, 70), (460, 215), (640, 85))
    s.amplifier("U1B", 560, 70)
    s.wire((560, 100), (540, 100), (540, 135), (640, 135), (640, 85))
    s.wire((620, 85), (660, 85))
    s.across("R5", 660, 85)
    s.wire((700, 85), (850, 85))
    s.shunt("R6", 730, 85)
    s.shunt("C3", 790, 85)
    straps = ["AVDD, DRVDD, MODE: 3.3 V", "REFTS: VREF (2 V)", "REFSENSE, REFBS: ground"]
    s.box(850, 45, 220, 190, "U2  AD9280", "", "", "", *straps, "other pins: see the text")
    s.text(855, 89, "AIN")
    s.text(1065, 89, "D0-D7", "end")
    s.text(855, 219, "CLK")
    s.wire((1070, 85), (1100, 85))
    s.text(1105, 89, "adc[0] to adc[7]")
    s.box(570, 190, 110, 50, "X1  27 MHz", "3.3 V CMOS")
    s.wire((680, 215), (750, 215))
    s.across("R7", 750, 215, "33")
    s.wire((790, 215), (850, 215))
    s.wire((710, 215), (710, 270), (750, 270))
    s.dots((710, 215))
    s.across("R8", 750, 270, "33")
    s.wire((790, 270), (1100, 270))
    s.text(1105, 274, "clk")


def draw_output(s: Sheet) -> None:
    s.title(325, "Output: DAC, filter and driver")
    for bit in range(9):
        x = 50 + 72 * bit
        s.text(x, 355, f"dac[{bit}]", "middle")
        s.wire((x, 360), (x, 370))
        s.down(f"R{10 + bit}", x, 370)
        s.wire((x, 410), (x, 450), (x + 16, 450))
        s.dots((x, 450))
        if bit < 8:
            s.across(f"R{20 + bit}", x + 16, 450)
            s.wire((x + 56, 450), (x + 72, 450))
    s.shunt("R19", 50, 450)
    s.wire((626, 450), (710, 450))
    s.shunt("C4", 680, 450)
    s.across("L1", 710, 450)
    s.wire((750, 450), (870, 450))
    s.shunt("C5", 775, 450)
    s.amplifier("U1C", 870, 450)
    s.wire((870, 480), (850, 480), (850, 535), (885, 535))
    s.across("R30", 885, 535)
    s.wire((925, 535), (960, 535), (960, 410), (1000, 410))
    s.shunt("R31", 850, 535)
    s.wire((930, 465), (1000, 465))
    s.dots((960, 465))
    for name, y, words in (("R32", 410, "CVOUT"), ("R33", 465, "75 Ω monitor")):
        s.across(name, 1000, y)
        s.wire((1040, y), (1100, y))
        s.text(1105, y + 4, words)


def draw_logic(s: Sheet) -> None:
    s.title(615, "Logic: between 5 V and 3.3 V")
    s.text(20, 734, "8 inputs")
    s.wire((75, 730), (170, 730))
    s.text(100, 650, "5 V", "middle")
    s.wire((100, 655), (100, 670))
    s.down("R40-47", 100, 670, "47k")
    s.wire((100, 710), (100, 730))
    s.dots((100, 730))
    s.box(170, 700, 100, 65, "U3 to U6", "74LVC2G17", "on 3.3 V")
    s.wire((270, 730), (290, 730))
    s.text(295, 734, "FPGA")

    s.box(470, 640, 90, 160, "U7", "74AHCT541", "on 5 V")
    names = ["syncjdg", "sepout", "dav_hftonout", "chablk[1]", "chablk[0]"]
    for name, y in zip(names, (655, 680, 705, 745, 785), strict=True):
        s.text(450, y + 4, name, "end")
        s.wire((455, y), (470, y))
        s.wire((560, y), (580, y))
    for name, y in (("SYNCJDG", 655), ("SEPOUT", 680), ("DAV or HFTONOUT", 705)):
        s.text(585, y + 4, name)
    s.across("R50", 580, 745, "1k")
    s.across("R51", 580, 785, "1.5k")
    s.wire((620, 745), (670, 745))
    s.wire((620, 785), (650, 785), (650, 745))
    s.dots((650, 745))
    s.text(675, 749, "CHABLK")

    s.text(850, 764, "dout_sda", "end")
    s.wire((855, 760), (950, 760), (950, 745))
    s.wire((980, 745), (980, 760), (1100, 760))
    s.path("M942 745h46m-42 -6h38m-19 0v-79h-85")
    s.text(965, 782, "Q1 BSS138", "middle")
    s.text(938, 756, "S")
    s.text(985, 756, "D")
    for name, x, value, rail in (("R52", 880, "10k", "3.3 V"), ("R53", 1050, "2.2k", "5 V")):
        s.text(x, 645, rail, "middle")
        s.wire((x, 650), (x, 685))
        s.down(name, x, 685, value)
        s.wire((x, 725), (x, 760))
        s.dots((x, 760))
    s.dots((880, 660))
    s.text(1105, 764, "DOUT or SDA")
    s.text(20, 830, "Names in capitals are the socket's pins, and those in lower case the FPGA's.")
    s.text(640, 830, "U1 is an OPA4354 on 5 V. Each supply pin takes 100 nF.")


def drawing() -> str:
    sheet = Sheet()
    for draw in (draw_input, draw_output, draw_logic):
        draw(sheet)
    opening = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1220 850" '
        'font-family="sans-serif" font-size="12" stroke-width="1.3">\n'
        '<rect width="1220" height="850" fill="#fff"/>'
    )
    return "\n".join([opening, *sheet.shapes, "</svg>\n"])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(drawing(), encoding="utf-8")
