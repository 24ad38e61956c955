"""Reads the description of the circuit and of its drawings. Needs no KiCad."""

import functools
import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import tomllib

from fpga.tools import ROOT, BadInput

ADAPTER = ROOT / "rtl" / "boards" / "adapter"
PROJECT = "adapter"
Point = tuple[float, float]


@dataclass(frozen=True)
class Part:
    reference: str
    block: str
    value: str
    nets: dict[str, str]  # by pin number; an open pin is absent
    pin_names: dict[str, str]  # those that the description gives
    type: dict[str, Any]

    @property
    def number(self) -> str:
        """The maker's; empty for copper and holes."""
        if "numbers" in self.type:
            if self.value not in self.type["numbers"]:
                raise BadInput(f"circuit.toml: {self.reference}: no part number for {self.value}")
            return str(self.type["numbers"][self.value])
        code = re.sub(r"^(\d+)\.?(\d*)(k|M|)$", lambda m: m[1] + (m[3] or "R") + m[2], self.value)
        return str(self.type.get("number", "")).format(code=code.upper())


@dataclass(frozen=True)
class Circuit:
    parts: dict[str, Part]
    supplies: list[str]
    fed: list[str]

    def nets(self) -> dict[str, set[tuple[str, str]]]:
        """The parts and pins on each."""
        nets: dict[str, set[tuple[str, str]]] = {}
        for part in self.parts.values():
            for pin, net in part.nets.items():
                nets.setdefault(net, set()).add((part.reference, pin))
        return nets

    def kicad_name(self, net: str) -> str:
        return net if net in self.supplies else f"/{net}"


@functools.cache
def read_circuit() -> Circuit:
    try:
        table = tomllib.loads((ADAPTER / "circuit.toml").read_text())
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"circuit.toml: {error}") from None
    parts: dict[str, Part] = {}
    for block, members in table["blocks"].items():
        for reference, (kind, value, wiring) in members.items():
            if reference in parts or kind not in table["types"]:
                raise BadInput(f"circuit.toml: {reference} comes twice, or has an unknown type")
            pins = {str(n): word.rpartition("=") for n, word in enumerate(wiring.split(), 1)}
            nets = {pin: net for pin, (_, _, net) in pins.items() if net != "-"}
            names = {pin: name for pin, (name, _, _) in pins.items() if name}
            parts[reference] = Part(reference, block, value, nets, names, table["types"][kind])
    return Circuit(parts, table["supplies"], table["fed"])


def statements(name: str, keyword: str) -> Iterator[list[str]]:
    """The other words of each line of a drawing's file that starts with the keyword."""
    for line in (ADAPTER / name).read_text().splitlines():
        if line.split()[:1] == [keyword]:
            yield line.split()[1:]


def point(word: str) -> Point:
    x, y = word.split(",")
    return float(x), float(y)


def identity(name: str) -> str:
    """The same in every build, so that KiCad can match a footprint to its symbol."""
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))
