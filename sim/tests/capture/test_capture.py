"""Each capture format gives the same frames, however it was saved; a bad one names its fault."""

import csv
import io
import subprocess
import zipfile

import numpy as np
import pytest
from captures import Host, listed, write, write_dsl, write_sr

FRAMES = ["D1 03", "80 02 90 48 49", "C0 01"]
HOST = Host().send(FRAMES[0]).send(FRAMES[1]).send(FRAMES[2])
VCD, SALEAE, SIGROK = HOST.vcd(), HOST.saleae(), HOST.sigrok_csv()
COUNTER = " ".join(f"{(0x10 + i) % 256:08b}"[::-1] for i in range(6354))
REAL = {
    "max7219.sr": (["CS#", "CLK", "MOSI"], 58, "90 FF 50 20 D0 E0"),
    "spi_atmega32_11.sr": (
        ["0", "2", "1"],
        6354,
        " ".join(f"{int(bits, 2):02X}" for bits in COUNTER.split()),
    ),
    "chronovu_la8_spiflash_read16.vcd": (
        ["Channel_7", "Channel_3", "Channel_1"],
        80,
        " ".join(["C0 00 00 00" + " FF" * 16] * 4),
    ),
}


def sigrok(path, *args):
    kind = ["-I", "vcd"] if path.suffix == ".vcd" else []
    command = ["sigrok-cli", *kind, "-i", path, *args]
    return subprocess.run(command, capture_output=True, check=True).stdout


@pytest.mark.parametrize("name", REAL)
@pytest.mark.sweep
def test_real_capture_and_its_exports(osdsim, outside, tmp_path, name):
    (cs, sclk, sin), count, start = REAL[name]
    path = outside(f"captures/{name}")
    result = osdsim("replay", path, "--list", "--cs", cs, "--sclk", sclk, "--sin", sin)
    found = " ".join(listed(result))
    assert len(found.split()) == count and found.startswith(start)
    for output in ("vcd", "csv"):
        export = write(tmp_path / "export", sigrok(path, "-O", output))
        assert osdsim("replay", export, "--list").stdout == result.stdout
        export.unlink()


def test_i2c_agrees_with_sigrok(osdsim, outside):
    path = outside("captures/rtc_ds1307_200khz.sr")
    classes = "i2c=address-read:address-write:data-read:data-write"
    lines = sigrok(path, "-P", "i2c:address_format=unshifted", "-A", classes).decode().splitlines()
    wanted = [line[-2:] for line in lines if "Address" in line or "Data" in line]
    result = osdsim("replay", path, "--list")
    assert len(wanted) > 60 and " ".join(listed(result, "i2c:")).split() == wanted
    assert "another device" in result.stdout and "COMMAND" not in result.stdout
    bare = outside("captures/rtc_ds1307_200khz_no_samplerate.sr")
    assert "no sample rate" in osdsim("replay", bare, "--list", status=2).stderr
    assert osdsim("replay", bare, "--list", "--samplerate", "200kHz").stdout == result.stdout


@pytest.mark.parametrize("output", ["csv:time=true", "csv:time=true:dedup=true:label=channel"])
def test_sigrok_time_column_at_a_rate_that_it_rounds(osdsim, tmp_path, output):
    session = write_sr(tmp_path / "a.sr", {1: HOST.samples(24_000_000)}, "24 MHz")
    export = write(tmp_path / "a.csv", sigrok(session, "-O", output))
    result = osdsim("replay", session, "--list")
    assert listed(result) == FRAMES and osdsim("replay", export, "--list").stdout == result.stdout


def test_wide_samples_in_many_chunks(osdsim, tmp_path):
    wide = HOST.samples(4_000_000).astype("<u2") << 6
    chunks = {1 + i // 30: wide[i : i + 30].tobytes() for i in range(0, len(wide), 30)}
    path = write_sr(tmp_path / "a.sr", dict(reversed(chunks.items())), unitsize=2, first_probe=7)
    assert len(chunks) > 10 and listed(osdsim("replay", path, "--list")) == FRAMES


def spreadsheet(text, delimiter, quoting=csv.QUOTE_MINIMAL):
    """Padded rows, a title, empty rows, decimal commas and CRLF."""
    rows = [["Bench 2, VCR"], [], *csv.reader(io.StringIO(text)), [], []]
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, quoting=quoting).writerows(
        [cell.replace(".", ",") for cell in row] + [""] * (7 - len(row)) for row in rows
    )
    return out.getvalue()


SAME = {
    "saleae": SALEAE,
    "saleae 1": SALEAE.replace(",", ", ").replace("Time [s]", "Time[s]"),
    "microseconds": HOST.saleae("Time (us)", lambda ns: f"{ns / 1e3:.4E}"),
    "iso 8601": HOST.saleae(stamp=lambda ns: f"2024-02-29T23:59:59.{ns:09}+01:00"),
    "a row of units": HOST.saleae("Time", lambda ns: f"{ns}").replace("\n", "\nns,-,-,-,-,-\n", 1),
    "semicolons": spreadsheet(SALEAE, ";"),
    "quoted": spreadsheet(SALEAE, ",", csv.QUOTE_ALL),
    "unicode text": spreadsheet(SALEAE, "\t").encode("utf-16"),
    "sigrok": SIGROK,
    "sigrok semicolons": spreadsheet(SIGROK, ";").encode("utf-8-sig"),
    "sigrok tabs": spreadsheet(SIGROK, "\t"),
    "vcd on one line": VCD.replace("\n", " "),
    "vcd vectors": VCD.replace("\n00\n", "\nb0 0\n").replace("\n10\n", "\nbz 0\n"),
    "vcd bus": VCD.replace("$enddef", "$var reg 8 % bus $end $enddef") + "b1010 %\n",
}


@pytest.mark.parametrize("name", SAME)
def test_same_listing(osdsim, tmp_path, name):
    wanted = osdsim("replay", "-", "--list", stdin=VCD)
    assert listed(wanted) == FRAMES
    assert osdsim("replay", write(tmp_path / "a", SAME[name]), "--list").stdout == wanted.stdout


def test_negative_times(osdsim):
    text = HOST.saleae(stamp=lambda ns: f"{ns / 1e9 - 0.00005:.9f}")
    result = osdsim("replay", "-", "--list", stdin=text)
    assert listed(result) == FRAMES and "# at -0.040000 ms" in result.stdout


PACKETS = "Time [s],Packet ID,MOSI,MISO\n0.1,0,0xD1,0xFF\n0.2,0,3,\n0.3,1,'192' (0xC0),\n"
TABLE = """name,type,start_time,duration,"mosi","miso","ack","address","read","data"
"SPI","enable",0.1,0,,
"SPI","result",0.2,0.01,0xD1,0x00
"SPI","result",0.3,0.01,0b00000011,0x00
"SPI","disable",0.4,0,,
"I2C","start",0.5,0
"I2C","address",0.6,0,,,true,0x3E,false,
"I2C","data",0.7,0,,,true,,,0xF5
"I2C","stop",0.8,0
"""
I2C_PACKETS = """Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
0.1,0,0x7C,0xF5,Write,ACK
0.2,0,0x7C,0x01,Write,ACK
0.3,1,0x3E,0x55,Read,NAK
"""


@pytest.mark.parametrize(
    "text, frames, transfers",
    [
        (PACKETS, ["D1 03", "C0"], []),
        (TABLE, ["D1 03"], ["7C F5"]),
        (spreadsheet(TABLE.replace("true", "TRUE"), ";"), ["D1 03"], ["7C F5"]),
        (I2C_PACKETS, [], ["7C F5 01", "7D 55"]),
    ],
    ids=["packets", "table", "resaved table", "i2c packets"],
)
def test_decoded_tables(osdsim, text, frames, transfers):
    result = osdsim("replay", "-", "--list", stdin=text)
    assert (listed(result), listed(result, "i2c:")) == (frames, transfers)


BAD = {
    ":1: the capture is empty": "",
    "no samples": VCD[: VCD.index("#0")],
    ":1: not a capture": "Dear Sir,\nmy VCR blinks 12:00.\n",
    "zero byte": bytes(100),
    "Saleae binary": b"<SALEAE>\0\0\0\0",
    ":3: the VCD is cut short": VCD[:60],
    "inside a value change": VCD + "1",
    "time goes back": VCD[:-3],
    "no $timescale": VCD.split("\n", 1)[1],
    "limit of 1000000 s": VCD + "#99999999999999999999\n",
    "limit of 64 channels": "Time [s]" + ",pin" * 65 + "\n0" + ",1" * 65,
    "limit of 65536 bytes": "0," * 40000,
    "limit of 16384 bytes": "Time [s],Packet ID,MOSI\n" + "0.1,0,0x20\n" * 16385,
    "no sample rate": SIGROK.replace("Samplerate", "Note"),
    "empty or cut": SALEAE.split("\n")[0],
    ":2: CS is 'n/a'": SALEAE.replace("0.000000000,1", "0.000000000,n/a"),
    ":2: '#REF!' is not a time": SALEAE.replace("0.000000000", "#REF!"),
    "row is cut short": SALEAE[:-4],
    ":3: SDA is '2'": SALEAE.replace("0.000010000,0,1,1,1,1", "0.000010000,0,1,1,1,2"),
    ":3: '10 us' is not a time": SALEAE.replace("0.000010000", "10 us"),
    ":2: '0x1D1' is not a byte": PACKETS.replace("0xD1", "0x1D1"),
    "too few channels": "Time [s],Channel 0\n0.0,4.9\n0.1,0.1\n",
    "for a bus: it has 0": "Time [s],Remark\n0.0,start\n",
    ":3: the row has no type": TABLE.replace('"result"', "", 1),
    "not of SPI or I2C": 'name,type,start_time,duration,"data"\n',
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_capture(osdsim, tmp_path, cause):
    path, saved = write(tmp_path / "a", BAD[cause]), write(tmp_path / "a.vec", "old")
    result = osdsim("replay", path, "--list", "--save", saved, status=2)
    assert result.stderr.startswith(f"{path}:") and cause in result.stderr
    assert not result.stdout and saved.read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_bad_session(osdsim, tmp_path):
    def cause(path):
        return osdsim("replay", path, "--list", status=2).stderr

    path = tmp_path / "a.sr"
    whole = write_sr(path, {1: HOST.samples(4_000_000)}).read_bytes()
    assert "cut short" in cause(write(path, whole[:-30]))
    at = whole.index(b"logic-1-1") + 20
    assert "damaged" in cause(write(path, whole[:at] + b"\xff\xff" + whole[at + 2 :]))
    assert "logic-1-2" in cause(write_sr(path, {1: b"1", 3: b"1"}))
    assert "size is wrong" in cause(write_sr(path, {1: b"123"}, unitsize=2))
    assert "unitsize" in cause(write_sr(path, {1: b"1"}, unitsize=0))
    with zipfile.ZipFile(write_sr(path, {}), "a") as archive:
        archive.writestr("logic-1-1", "1")
        archive.getinfo("logic-1-1").file_size = 17 << 30
    assert "limit of 16 GiB" in cause(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("meta.json", "{}")
    assert "not a sigrok session" in cause(path)
    with path.open("wb") as sparse:
        sparse.truncate(17 << 30)
    assert "limit of 16 GiB" in cause(path)
    path.unlink()


@pytest.mark.parametrize("block_bytes", [1, 8, 10_000])
def test_dsview_session_in_blocks(osdsim, tmp_path, block_bytes):
    samples = np.pad(HOST.samples(4_000_000), (0, 70_003 if block_bytes > 8 else 3), "edge")
    wanted = osdsim("replay", write_sr(tmp_path / "a.sr", {1: samples}), "--list").stdout
    result = osdsim("replay", write_dsl(tmp_path / "a.dsl", samples, block_bytes), "--list")
    assert listed(result) == FRAMES and result.stdout == wanted


def test_dsview_session_with_long_pauses(osdsim, tmp_path):
    host = Host()
    for pause in range(0, 9_000_000, 470_250):
        host.wait(pause).send("C0 01")
    samples = host.samples(4_000_000)
    wanted = osdsim("replay", write_sr(tmp_path / "a.sr", {1: samples}), "--list").stdout
    result = osdsim("replay", write_dsl(tmp_path / "a.dsl", samples, 10_000), "--list")
    assert listed(result) == ["C0 01"] * 20 and result.stdout == wanted


@pytest.mark.parametrize("blocks_after", [False, True])
def test_dsview_range_between_cursors(osdsim, tmp_path, blocks_after):
    """DSView keeps the whole capture's total, and after a range in block 0 it writes the rest."""
    samples = HOST.samples(4_000_000)
    rest = {f"L-{3 * i}/1": bytes([0x55] * 8) for i in range(5)} if blocks_after else {}
    path = write_dsl(tmp_path / "a.dsl", samples, 10_000, rest, total=1 << 36)
    assert listed(osdsim("replay", path, "--list")) == FRAMES


@pytest.mark.parametrize(
    "cause, changes",
    [
        ("L-3/1", {"L-3/1": None}),
        ("its size is not the other probes'", {"L-3/1": b"1"}),
        ("'device mode = 1': export it as CSV", {"header": "device mode = 1\n"}),
        ("limit of 16 GiB", {"header": f"probe0 = a\ntotal samples = {2**40}\n"}),
        ("no probes", {"header": "total samples = 64\n"}),
    ],
)
def test_bad_dsview_session(osdsim, tmp_path, cause, changes):
    path = write_dsl(tmp_path / "a.dsl", HOST.samples(4_000_000), 8, changes)
    assert cause in osdsim("replay", path, "--list", status=2).stderr
