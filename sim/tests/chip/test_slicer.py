"""The slicer on signals from hacktv and libzvbi. Expected bytes follow the datasheets' tables."""

import numpy as np
import pytest
from support import BUILD, OSDSIM, hacktv

from bench import signals
from bench.receive import receive
from bench.signals import HAMMING
from bench.slicer import compete

SLICER_CHIPS = ("lc74794", "lc74776")
TEXT_MODES = {  # VPM: what the packet is, and the byte numbers that a read gives
    3: ("format 1", [*range(15, 22), 13, 14, *range(22, 26)]),
    4: ("header", range(38, 46)),
    5: ("header", range(22, 30)),
    6: ("header", range(30, 38)),
    7: ("header", range(14, 22)),
    8: ("format 2", range(26, 36)),
    9: ("format 2", range(36, 46)),
    10: ("format 1", range(26, 36)),
    11: ("format 1", range(36, 46)),
}


@pytest.fixture(scope="module")
def peer():
    return signals.Peer(BUILD / "peer.so")


def select(chip, mode):
    return f"send F6 {mode:02X}\n" if chip == "lc74794" else f"i2c write 7C F5 {mode:02X}\n"


def reads(done):
    return [
        bytes.fromhex(line[5:]) for line in done.stdout.splitlines() if line.startswith("read:")
    ]


def kind_of(packet):
    if packet[:2] == b"\x15\xea" and packet[2] in HAMMING[:4]:
        return "format 1" if packet[2] in HAMMING[:2] else "format 2"
    is_row_0 = packet[0] in HAMMING[:8] and packet[1] == HAMMING[0]
    return "header" if is_row_0 else None


def expected_read(mode, packet):
    """None if the mode does not want this packet."""
    kind, numbers = TEXT_MODES.get(mode, ("format 2", None))
    if kind_of(packet) != kind:
        return None
    if numbers is None:
        return (signals.pdc_read(packet) + bytes(2)).ljust(13, b"\xff")
    data = bytes(signals.REVERSED[packet[n - 4]] for n in numbers)
    return (data + bytes({8: 1, 10: 2, 13: 0}[len(data)])).ljust(13, b"\xff")


def made_up_packets():
    odd = [code for code in range(256) if code.bit_count() % 2 and code not in HAMMING]
    protected = bytes(HAMMING[(5 * n + 3) % 16] for n in range(19))
    return [
        b"\x15\xea" + HAMMING[2:3] + protected + bytes(odd[:20]),
        b"\x15\xea" + HAMMING[0:1] + protected[:6] + bytes(odd[20:53]),
        HAMMING[1:2] + HAMMING[0:1] + protected[:8] + bytes(odd[53:85]),
    ]


@pytest.mark.parametrize("chip", SLICER_CHIPS)
@pytest.mark.parametrize("source", ["made up", "broadcast"])
@pytest.mark.sweep
def test_every_teletext_mode_reads_the_packets(osdsim, vector, tmp_path, outside, chip, source):
    packets = made_up_packets()
    if source == "broadcast":
        data = outside("vbi/arte-2013.t42").read_bytes()
        packets = [data[i : i + 42] for i in range(0, len(data), 42)]
        assert expected_read(1, packets[101])[:7].hex() == "01fffff382ff0f"
        assert expected_read(3, packets[32]).hex() == "91606e9654c2ca330aa8a8a857"
        # Every packet that a mode wants, and some others; with one of each kind in every field.
        kinds = [
            [p for p in packets if kind_of(p) == k] for k in ("format 1", "format 2", "header")
        ]
        packets = [p for i in range(81) for p in [*(k[i % len(k)] for k in kinds), packets[i]]]
    (tmp_path / "in.t42").write_bytes(b"".join(packets * 100))
    modes = [1, 2, *TEXT_MODES] + ([13, 14, 15] if chip == "lc74776" else [])
    hacktv(tmp_path / "raw", "pal", 8, "--teletext", f"raw:{tmp_path / 'in.t42'}")
    text = f"chip {chip}\n" + "".join(
        f"wait until {20 * i + 15} ms\n{select(chip, mode)}wait until {20 * i + 23} ms\nread 13\n"
        for i, mode in enumerate(modes)
    )
    got = reads(osdsim("run", vector(text), "--video", "raw", "--video-format", "hacktv"))
    for field, (mode, read) in enumerate(zip(modes, got, strict=True), start=1):
        sent = (packets * 100)[16 * field : 16 * field + 16]
        assert read == [r for p in sent if (r := expected_read(mode, p))][-1], mode


@pytest.mark.parametrize(("ratio", "read"), [("16:9", "E0 00"), ("4:3", "10 00")])
def test_wss_from_hacktv(osdsim, vector, tmp_path, ratio, read):
    hacktv(tmp_path / "raw", "pal", 2, "--wss", ratio)
    text = f"chip lc74776\n{select('lc74776', 12)}wait dav\nread 3\nexpect read {read} FF\n"
    done = osdsim("run", vector(text), "--video", "raw", "--video-format", "hacktv", "--decode")
    assert ratio in done.stdout


@pytest.mark.parametrize("chip", SLICER_CHIPS)
@pytest.mark.parametrize("mode", [0, 2])
def test_vps_from_libzvbi(osdsim, vector, tmp_path, peer, chip, mode):
    frame = next(signals.hacktv_frames(1))
    frame[15] += peer.draw_vps(np.frombuffer(bytes.fromhex("B104A00000000000C3763F41FF"), np.uint8))
    np.tile(frame, (3, 1)).astype("<i2").tofile(tmp_path / "in.mv")
    text = f"chip {chip}\n{select(chip, mode)}wait dav\nread 9\n"
    assert reads(osdsim("run", vector(text), "--video", "in.mv")) == [
        bytes.fromhex("C3 76 3F 41 A0 FF FE 00 FF")
    ]


@pytest.mark.parametrize(
    ("service", "noise_db", "least"), [("teletext", 20, 0.8), ("vps", 17, 0.9)]
)
@pytest.mark.sweep
def test_a_short_contest_with_libzvbi(peer, service, noise_db, least):
    """The floor is the target less three standard errors of so few lines."""
    signal = signals.teletext(480, 1) if service == "teletext" else signals.vps(200, 1, peer)
    score = compete([OSDSIM, "run"], peer, service, signal, signals.Channel(noise_db))
    assert score.ours >= least
    assert 0.05 < score.libzvbi < 0.65


@pytest.mark.parametrize(
    "source", ["pal multiburst", "pal bars\nvideo noise 14", "off\nvideo noise 6"]
)
@pytest.mark.sweep
def test_no_dav_without_data(osdsim, vector, source):
    text = f"chip lc74776\nvideo {source}\n" + "".join(
        f"{select('lc74776', mode)}watch 60 ms\nexpect high DAV ms = 60\n" for mode in (2, 4, 12)
    )
    osdsim("run", vector(text))


def test_teletext_from_vhs_is_beyond_it_and_gives_no_dav(outside):
    tape = np.fromfile(outside("vbi/vhs-bt8x8-10-frames.vbi"), np.uint8).reshape(-1, 2048)
    tape = (tape - tape[:, 5:45].mean(axis=1, keepdims=True)) * 8.4  # millivolts
    frame = signals.short_frame(next(signals.hacktv_frames(1)))
    position = (np.arange(1728) - 186) * 35.46895 / 27  # the card starts 6.9 us after sync
    lines = [frame[6] + np.interp(position, np.arange(5, 2040), row[5:2040], 0, 0) for row in tape]
    signal = signals.Signal(frame, list(range(6, 22)), np.array(lines), [])
    heard = receive([OSDSIM, "run"], signal, signals.Channel(60), "F5 07", reads=1)
    assert (tape.max(axis=1) > 400).sum() > 200
    assert sum(map(bool, heard.sliced)) < 10
    assert set(heard.reads) == {b"\xff"}


def test_another_chips_i2c_traffic_is_left_alone(osdsim, tmp_path, outside):
    capture = outside("captures/rtc_ds1307_200khz.sr")
    osdsim("replay", capture, "--chip", "lc74776", "--save", "a.vec", "--max-idle", "1")
    lines = (tmp_path / "a.vec").read_text().splitlines()
    assert sum(line.startswith("i2c") for line in lines) >= 10
    fields = "VPM CPA HBS1 HBS2 BMS EMS DCE ECV5 ECP13 ECP25 I2C_COMMAND".split()
    checks = "\nexpect ack 0\n" + "".join(f"expect reg {name} 0\n" for name in fields)
    (tmp_path / "a.vec").write_text(
        "".join(line + (checks if line.startswith("i2c") else "\n") for line in lines)
    )
    assert "failed" not in osdsim("run", "a.vec").stdout
