"""Makes logic-analyser captures for the tests of `osdsim replay`. Times are in nanoseconds."""

import zipfile

import numpy as np

PINS = ["CS", "SCLK", "SIN", "SCL", "SDA"]


class Host:
    """Drives the five pins, and keeps a row (time, levels...) for each change."""

    def __init__(self):
        self.now = 0
        self.rows = [(0, 1, 1, 1, 1, 1)]
        self.wait(10_000)

    def wait(self, ns):
        self.now += ns
        return self

    def set(self, pin, level, then=0):
        row = [self.now, *self.rows[-1][1:]]
        row[1 + PINS.index(pin)] = level
        if self.rows[-1][0] == self.now:
            self.rows.pop()
        self.rows.append(tuple(row))
        return self.wait(then)

    def send(self, text, *, low=500, high=500, setup=None, lead=500, hold=3000, gap=0, rest=2000):
        """One frame. SIN changes `setup` before each rising edge, even while SCLK is high."""
        setup = setup or low
        self.set("CS", 0, lead)
        for byte in bytes.fromhex(text):
            for bit in range(8):
                if setup > low:
                    self.wait(low - setup).set("SIN", byte >> bit & 1, setup - low)
                self.set("SCLK", 0, max(low - setup, 0))
                self.set("SIN", byte >> bit & 1, min(setup, low)).set("SCLK", 1, high)
            self.wait(gap)
        return self.wait(hold - high - gap).set("CS", 1, rest)

    def i2c(self, text, *, low=6000, high=6000, setup=3000, start=5000, stop=5000, rest=6000):
        self.set("SDA", 0, start)
        bits = [b >> 7 - i & 1 if i < 8 else 0 for b in bytes.fromhex(text) for i in range(9)]
        for bit in [*bits, 0]:
            self.set("SCL", 0, low - setup).set("SDA", bit, setup).set("SCL", 1, high)
        return self.wait(stop - high).set("SDA", 1, rest)

    def vcd(self, names=PINS):
        lines = ["$timescale 1 ns $end"]
        lines += [f"$var wire 1 {i} {name} $end" for i, name in enumerate(names)]
        lines += ["$enddefinitions $end"]
        for time, *levels in self.rows:
            lines += [f"#{time}", *(f"{level}{i}" for i, level in enumerate(levels))]
        return "\n".join([*lines, f"#{self.now}", ""])

    def saleae(self, header="Time [s]", stamp=lambda ns: f"{ns / 1e9:.9f}"):
        rows = [*self.rows, (self.now, *self.rows[-1][1:])]
        lines = [",".join([stamp(time), *map(str, levels)]) for time, *levels in rows]
        return "\n".join([",".join([header, *PINS]), *lines, ""])

    def samples(self, rate):
        """A byte for each sample, with CS in bit 0."""
        rows = np.array(self.rows)
        times = np.arange(self.now * rate // 10**9) * 10**9 // rate
        packed = (rows[:, 1:] << np.arange(5)).sum(axis=1).astype(np.uint8)
        return packed[np.searchsorted(rows[:, 0], times, side="right") - 1]

    def sigrok_csv(self, rate=4_000_000):
        head = f"; Channels (5/8): {', '.join(PINS)}\n; Samplerate: {rate / 1e6:g} MHz\n"
        rows = [",".join(str(s >> i & 1) for i in range(5)) for s in self.samples(rate)]
        return head + "\n".join([",".join(["logic"] * 5), *rows, ""])


def write_sr(path, chunks, rate="4 MHz", unitsize=1, first_probe=1):
    """`chunks` maps each chunk's number to its bytes."""
    probes = "".join(f"probe{first_probe + i}={name}\n" for i, name in enumerate(PINS))
    head = f"[device 1]\ncapturefile=logic-1\nsamplerate={rate}\nunitsize={unitsize}\n"
    head += f"total probes={8 * unitsize}\n"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", head + probes)
        for number, data in chunks.items():
            archive.writestr(f"logic-1-{number}", bytes(data))
    return path


def write_dsl(path, samples, block_bytes, changes=None, total=None):
    """On every third probe. `changes` replaces members, or with None leaves them out."""
    size = len(samples) // 8
    header = "[version]\nversion = 3\n[header]\ndriver = DSLogic\ndevice mode = 0\n"
    header += f"capturefile = data\ntotal samples = {total or len(samples)}\ntotal probes = 5\n"
    header += f"total blocks = {-(-size // block_bytes)}\nsamplerate = 4 MHz\ntrigger pos = 0\n"
    members = {"header": header + "".join(f"probe{3 * i} = {pin}\n" for i, pin in enumerate(PINS))}
    for i in range(len(PINS)):
        bits = np.packbits(samples >> i & 1, bitorder="little").tobytes()[:size]
        for block, at in enumerate(range(0, size, block_bytes)):
            members[f"L-{3 * i}/{block}"] = bits[at : at + block_bytes]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (members | (changes or {})).items():
            if content is not None:
                archive.writestr(name, content)
    return path


def write(path, text):
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def listed(result, kind="frame:"):
    """The bytes on each line of a listing."""
    lines = result.stdout.splitlines()
    return [line.removeprefix(kind).strip() for line in lines if line.startswith(kind)]
