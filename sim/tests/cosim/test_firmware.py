"""The driver and its example programs: on the host, and on an ATmega328P under simavr."""

import subprocess

import pytest
from PIL import Image
from support import BUILD, CHIPS, ROOT, make

pytestmark = pytest.mark.toolchain

FIRMWARE = ROOT / "sim/firmware"
SERIAL = "CS=PB2,SIN=PB3,SCLK=PB5"
PINS = {
    "lc74794": f"{SERIAL},CS2=PB0,SCLK2=PB1,DOUT=PB4,DAV=PD2",
    "lc74776": f"{SERIAL}, sda=pc4; SCL=PC5 SEPOUT=PD2",
    "lc74787": SERIAL,
}
LABEL = 'expect text 10 1 "VPS 01.11. 22:15"\nexpect shows "VPS 01.11. 22:15"'


def built(folder, target, *settings):
    flags = f"-I{ROOT}/sim/cosim -I{ROOT}/cmodel -L{BUILD}/lib -Wl,-rpath,{BUILD}/lib -losdsim"
    strict = "WARNINGS=-Wall -Wextra -Werror"
    make(
        "-f",
        FIRMWARE / "Makefile",
        target,
        f"OSDSIM_FLAGS={flags}",
        strict,
        *settings,
        folder=folder,
    )
    return folder / target


@pytest.fixture
def avr(tmp_path):
    def run(*arguments, status=0):
        command = [BUILD / "osdsim-avr", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


def compiled(tmp_path, source, mcu="atmega328p"):
    (tmp_path / "p.c").write_text(f"#include <avr/io.h>\n{source}")
    subprocess.run(
        ["avr-gcc", f"-mmcu={mcu}", "-Os", "p.c", "-o", "p.elf"], cwd=tmp_path, check=True
    )
    return tmp_path / "p.elf"


@pytest.mark.parametrize("chip", CHIPS)
def test_the_drivers_headers_are_those_of_the_table(osdsim, chip):
    assert (FIRMWARE / f"chips/{chip}.h").read_text() == osdsim("chips", "--header", chip).stdout


@pytest.mark.parametrize("chip", CHIPS[:2])
def test_the_clock_shows_the_label_on_an_avr(avr, tmp_path, chip):
    elf = built(tmp_path, f"clock-{chip}.elf")
    flags = ["--chip", chip, "--pins", PINS[chip], "--for", 0.13, "--then", LABEL]
    done = avr(elf, FIRMWARE / "broadcast.vec", *flags)
    assert "clocks agreed, 2 expectations held" in done.stdout and done.stderr == ""


def test_the_menu_follows_the_keys_on_an_avr(avr, tmp_path):
    then = 'expect text 0 1 "⏰ 13:00:00"\nexpect text 6 5 "Minute"'
    flags = ["--chip", "lc74787", "--pins", SERIAL, "--for", 0.04, "--then", then]
    assert (
        avr(built(tmp_path, "clock-lc74787.elf"), *flags, "--press", "PD6@0,PD7@.02").stderr == ""
    )


@pytest.mark.parametrize("chip, symbol", [("lc74794", "tH(CS)"), ("lc74776", "tLOW")])
def test_too_short_a_delay_gets_a_timing_report(avr, tmp_path, chip, symbol):
    elf = built(tmp_path, f"clock-{chip}.elf", "AVR_FLAGS=-DDELAY_PERCENT=0")
    done = avr(elf, FIRMWARE / "broadcast.vec", "--chip", chip, "--pins", PINS[chip], "--for", 0.07)
    assert f"({symbol})" in done.stderr and "timing breaches" in done.stderr


def test_the_same_source_draws_the_same_picture_on_the_host(avr, tmp_path):
    common = [FIRMWARE / "broadcast.vec", "--png"]
    command = [built(tmp_path, "clock-lc74776"), "0.16", "-", *common, "host.png"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "PASS" in done.stdout and done.stderr == ""
    flags = ["--chip", "lc74776", "--pins", PINS["lc74776"], "--for", 0.165]
    avr(built(tmp_path, "clock-lc74776.elf"), *common, "avr.png", *flags)
    assert Image.open(tmp_path / "host.png").tobytes() == Image.open(tmp_path / "avr.png").tobytes()


def test_the_player_sends_what_the_serial_line_brings(avr, tmp_path, vector):
    plan = vector("# a plan\r\nchip lc74794\r\nreset\r\nwait 2 ms\r\nsend 80 00 90 48 69\r\n")
    flags = ["--pins", SERIAL, "--uart", plan, "--for", 0.04, "--then", 'expect text 0 0 "Hi"']
    assert avr(built(tmp_path, "player-lc74794.elf"), *flags).stderr == ""


@pytest.mark.parametrize("order, status", [("_BV(DORD)", 0), ("0", 1)])
def test_the_spi_unit_reaches_the_chip(avr, tmp_path, order, status):
    source = f"""static void put(char c) {{ SPDR = c; while (!(SPSR & _BV(SPIF))); }}
        int main(void) {{
            PORTB = 0x2C; DDRB = 0x2C;
            SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA) | _BV(SPR0) | {order};
            PORTB &= ~4; put(0xA0); put(0x0B); __builtin_avr_delay_cycles(32); PORTB |= 4;
        }}"""
    flags = ["--pins", SERIAL, "--for", 0.001, "--then", "expect reg VP 11"]
    assert "breach" not in avr(compiled(tmp_path, source), *flags, status=status).stderr


def test_bad_files_and_flags_name_their_cause(avr, tmp_path):
    elf = compiled(tmp_path, "int main(void) {}")
    (tmp_path / "cut.elf").write_bytes(elf.read_bytes()[:300])
    (tmp_path / "p.hex").write_text(":00000001FF\n")
    whole = elf.read_bytes()
    for arguments, cause in [
        ([BUILD / "osdsim"], "another processor"),
        (["p.hex"], "not an ELF file"),
        (["cut.elf"], "cut short"),
        (["none.elf"], "cannot read"),
        ([elf, "--mcu", "attiny85"], "built for the atmega328p"),
        ([elf, "--pins", "CS=PF1"], "no pin of the"),
        ([elf, "--pins", "SS=PB1"], "the chip's pins are"),
        ([elf, "--pins", "CS=PB1,CS=PB2"], "twice"),
        ([elf, "--pins", "SDA=PB1"], "of the lc74794"),
        ([elf, "--press", "PD6"], "--press takes"),
        ([elf, "--for", "long"], "--for takes"),
        ([elf, "--cvout", elf], "would overwrite"),
    ]:
        assert cause in avr(arguments[0], "--pins", SERIAL, *arguments[1:], status=2).stderr
    assert elf.read_bytes() == whole
    other = compiled(tmp_path, "int main(void) {}", "atxmega32a4")
    assert "simavr has no atxmega32a4" in avr(other, "--pins", SERIAL, status=2).stderr
