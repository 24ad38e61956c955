"""Saleae's tables of bytes: frames are never joined, nor analysers mixed, without a word."""

import itertools

import pytest
from captures import listed

FRAMES = ["80 02 90 48 49", "C0 01"]
BYTES = [
    (f"{1e-3 * frame + 32e-6 * i:.6f}", f"0x{byte}")
    for frame, text in enumerate(FRAMES, 1)
    for i, byte in enumerate(text.split())
]
COLUMNS = ["name", "type", "start_time", "duration", "mosi", "miso"]
TYPED = [
    ["OSD", "enable", "0.00099", "0", "", ""],
    *(["OSD", "result", time, "3e-5", byte, "0x00"] for time, byte in BYTES[:5]),
    ["OSD", "disable", "0.0012", "0", "", ""],
    ["OSD", "enable", "0.00199", "0", "", ""],
    *(["OSD", "result", time, "3e-5", byte, "0x00"] for time, byte in BYTES[5:]),
    ["OSD", "disable", "0.0021", "0", "", ""],
]
WORDS = "Time [s], Analyzer Name, Decoded Protocol Result\n"


def table(rows, off=()):
    kept = [i for i, name in enumerate(COLUMNS) if name not in off]
    return "".join(",".join(row[i] for i in kept) + "\n" for row in [COLUMNS, *rows])


def replay(osdsim, text, *flags, status=0):
    return osdsim("replay", "-", "--list", *flags, stdin=text, status=status)


@pytest.mark.parametrize("count", [0, 1, 2, 3])
def test_any_columns_switched_off(osdsim, count):
    for off in itertools.combinations(COLUMNS, count):
        if "mosi" in off:
            message = replay(osdsim, table(TYPED, off), status=2).stderr
            assert "MOSI" in message or count > 1, off
        else:
            result = replay(osdsim, table(TYPED, off))
            assert listed(result) == FRAMES, off
            assert ("made up" in result.stderr) == ("start_time" in off)


@pytest.mark.parametrize(
    "header, row, note",
    [
        ("Time [s],Packet ID,MOSI,MISO\n", "{},0,{},0x00", "Packet ID never changes"),
        ("Time [s],Packet ID,MOSI,MISO\n", "{},,{},0x00", "Packet ID is blank"),
        ("Time [s],MOSI,MISO\n", "{},{},0x00", "does not mark"),
        ("name,type,start_time,duration,mosi\n", "SPI,result,{},0,{}", "does not mark"),
        (WORDS, "{},SPI,MOSI: {};  MISO: 0x00", "does not mark"),
        (WORDS, "{},SPI,MOSI: ; ({})", "does not mark"),
    ],
)
def test_frames_without_ends_are_split_at_pauses(osdsim, header, row, note):
    result = replay(osdsim, header + "".join(row.format(*byte) + "\n" for byte in BYTES))
    assert listed(result) == FRAMES and note in result.stderr and "over 128 us" in result.stderr
    assert "cut short" not in result.stderr


def test_marked_frames_are_not_split(osdsim):
    result = replay(osdsim, "Time [s],Packet ID,MOSI\n1,0,0x80\n1.001,0,0x00\n5,0,0x90\n6,1,0xC0\n")
    assert listed(result) == ["80 00 90", "C0"] and "pause" not in result.stderr


def test_joined_frames_get_a_word(osdsim):
    result = replay(osdsim, "mosi,miso\n0xC0,0\n0x01,0\n")
    assert listed(result) == ["C0 01"] and "its frames are joined" in result.stderr


def test_two_analysers_are_never_mixed(osdsim):
    other = [
        ["ROM", "enable", "0.001001", "0", "", ""],
        ["ROM", "result", "0.001002", "0", "5", ""],
    ]
    rows = [*TYPED[:2], *other, ["ROM", "disable", "0.001003", "0", "", ""], *TYPED[2:]]
    assert "--analyser: 'OSD', 'ROM'" in replay(osdsim, table(rows), status=2).stderr
    assert "'OSD', 'ROM'" in replay(osdsim, table(rows), "--analyser", "VCR", status=2).stderr
    assert listed(replay(osdsim, table(rows), "--analyser", "OSD")) == FRAMES
    assert listed(replay(osdsim, table(rows), "--analyser", "ROM")) == ["05"]
    assert "may be mixed" in replay(osdsim, table(rows, ["name"])).stderr


def test_logic_1_table_of_all_analysers(osdsim):
    rows = [
        "I2C,Setup Write to [0x7C] + ACK",
        "Async Serial,0x55",
        "SPI,MOSI: 0xC0;  MISO: 0x00",
        "I2C,+ (0x2B) + ACK",
        "I2C,Setup Read to ['125' (0x7D)] + ACK",
        "I2C,0x12 + NAK",
    ]
    result = replay(osdsim, WORDS + "".join(f"0.{i},{row}\n" for i, row in enumerate(rows)))
    assert (listed(result), listed(result, "i2c:")) == (["C0"], ["7C 2B", "7D 12"])
    assert "left out: 1" in result.stderr and "both 'SPI' and 'I2C'" in result.stderr


def test_another_analysers_data_is_no_i2c(osdsim):
    rows = ["I2C,address,1,0x3E,", "UART,data,2,,0x55", "I2C,data,3,,0xF5", "I2C,stop,4,,"]
    result = replay(osdsim, "\n".join(["name,type,start_time,address,data", *rows, ""]))
    assert listed(result, "i2c:") == ["7C F5"] and "no read column" in result.stderr
