"""osdsim-avr's processor is the one of the datasheet: its pins, its memories and its units."""

import json
import subprocess

import pytest
from support import BUILD

pytestmark = pytest.mark.toolchain

BY_HAND = "CS=PD4,SCLK=PD5,SIN=PD6"
# send() writes two bytes on the pins of BY_HAND; A0 0B sets VP to 11.
PRELUDE = """#include <avr/eeprom.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#define WAIT __builtin_avr_delay_cycles(48)
#define MASTER (_BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA) | _BV(SPR0) | _BV(DORD))
#define SPI(byte) ({ SPDR = byte; while (!(SPSR & _BV(SPIF))); SPDR; })
void send(uint8_t first, uint8_t second) {
    PORTD |= 0x70; DDRD |= 0x70; WAIT; PORTD &= ~0x10; WAIT;
    for (uint16_t bits = first | second << 8, i = 0; i < 16; i++, bits >>= 1) {
        PORTD = (PORTD & ~0x60) | (bits & 1) << 6; WAIT; PORTD |= 0x20; WAIT;
    }
    PORTD |= 0x10; WAIT;
}
"""
SPI_FRAME = "PORTD = DDRD = 0x10; WAIT; PORTD = 0; {}; WAIT; PORTD = 0x10;"


@pytest.fixture
def firmware(tmp_path):
    """Builds the body of main, runs it, and expects VP to be 11."""

    def run(body, *flags, top="", mcu="atmega328p", link=(), pins=BY_HAND, status=0):
        (tmp_path / "p.c").write_text(f"{PRELUDE}{top}\nint main(void) {{ {body} for (;;); }}\n")
        command = ["avr-gcc", f"-mmcu={mcu}", "-Os", "-idirafter", "/usr/include", *link]
        subprocess.run([*command, "p.c", "-o", "p.elf"], cwd=tmp_path, check=True)
        command = [BUILD / "osdsim-avr", "p.elf", "--pins", pins, "--for", "0.003"]
        command += ["--then", "expect reg VP 11", *map(str, flags)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
        assert done.returncode == status, done.stdout + done.stderr
        assert ("PASS" in done.stdout) == (status == 0)
        return done

    return run


@pytest.mark.parametrize(
    "crash", ["*(volatile char *)0xF000 = 1;", "((void (*)(void))0x3FF0)();"], ids=["write", "jump"]
)
def test_a_crash_is_a_failure_in_every_report(firmware, tmp_path, crash):
    done = firmware(f"send(0xA0, 0x0B); {crash}", "--json", "out.json", status=1)
    assert done.stdout.splitlines()[-1].startswith("FAIL")
    assert "the firmware crashed" in done.stdout
    assert json.loads((tmp_path / "out.json").read_text())["pass"] is False


@pytest.mark.parametrize(
    ("mcu", "sck", "mosi"),
    [
        *[(f"atmega{part}", 5, 3) for part in ("8", "48", "88", "168", "328p")],
        *[(f"atmega{part}", 7, 5) for part in ("16", "32", "164p", "324p", "324a", "644", "1284p")],
        *[(f"atmega{part}", 1, 2) for part in ("128", "1280", "1281", "2560", "32u4")],
        *[(part, 1, 2) for part in ("atmega128rfa1", "atmega128rfr2", "at90usb162")],
    ],
)
def test_the_spi_unit_has_the_pins_of_the_parts_datasheet(firmware, mcu, sck, mosi):
    names = "#if !defined SPCR && defined SPCR0\n" + "".join(
        f"#define {name} {name}0\n" for name in ("SPCR", "SPSR", "SPDR", "SPIF", "SPE", "MSTR")
    )
    names += "#define CPOL 3\n#define CPHA 2\n#define DORD 5\n#define SPR0 0\n#endif\n"
    body = "PORTB = DDRB = 0xFF; SPCR = MASTER;" + SPI_FRAME.format("SPI(0xA0); SPI(0x0B)")
    firmware(body, top=names, mcu=mcu, pins=f"CS=PD4,SCLK=PB{sck},SIN=PB{mosi}")


@pytest.mark.parametrize(
    ("setup", "bytes_", "pins"),
    [
        ("DDRC = PORTC = 3; DDRB = 0x2C", "SPI(0xA0); SPI(0x0B)", "SCLK=PC0,SIN=PC1"),
        ("DDRB = 0x2C", "SPI(0xA0); SPI(0x0B)", "SCLK=PB3,SIN=PB5"),
        ("DDRB = 0x04", "SPI(0xA0); SPI(0x0B)", "SCLK=PB5,SIN=PB3"),
        ("DDRB = 0x2C", "SPI(0xA0); SPDR = 0x0C; SPI(0x0B)", "SCLK=PB5,SIN=PB3"),
    ],
    ids=["other pins", "swapped", "inputs", "collision"],
)
def test_the_spi_unit_does_not_send_what_a_real_one_would_not(firmware, setup, bytes_, pins):
    body = f"{setup}; SPCR = MASTER; {SPI_FRAME.format(bytes_)}"
    assert "VP is" in firmware(body, pins=f"CS=PD4,{pins}", status=1).stderr


@pytest.mark.parametrize("setup", ["", "SPCR = _BV(SPE);", "SPCR = MASTER; PRR = _BV(PRSPI);"])
def test_no_byte_ends_unless_the_spi_unit_is_a_running_master(firmware, setup):
    assert "VP is" in firmware(f"{setup} SPI(1); send(0xA0, 0x0B);", status=1).stderr


def test_the_spi_unit_leaves_other_pins_alone(firmware):
    firmware("DDRB = 0x2C; SPCR = MASTER; SPI(0x55); send(0xA0, 0x0B);")


def test_the_spi_unit_reads_miso(firmware):
    body = "DDRB = 0x2C; SPCR = MASTER; send(0xA0, SPI(0) == 0xFF ? 0x0B : 0);"
    firmware(body, pins=f"{BY_HAND},DOUT=PB4")  # which rests high
    firmware(body, "--press", "PB4@0", status=1)


@pytest.mark.parametrize(
    ("top", "value", "link"),
    [
        (
            '#include <simavr/avr/avr_mcu_section.h>\nAVR_MCU(16000000, "atmega328p");\n'
            "volatile uint8_t byte = 11;",
            "byte",
            (),
        ),
        (
            'const uint8_t byte __attribute__((section(".table"))) = 11;',
            "pgm_read_byte(&byte)",
            ["-Wl,--section-start=.table=0x4000"],
        ),
        ("volatile uint8_t byte = 11;", "byte", ["-Wl,--section-start=.text=0x7000"]),
        (
            "uint8_t byte EEMEM = 11;",
            "eeprom_read_byte((uint8_t *)0x100)",
            ["-Wl,--section-start=.eeprom=0x810100"],
        ),
        ("LOCKBITS = LB_MODE_3;", "11", ()),
        ("FUSES = {0xFF, 0xDE, 0xFD};", "11", ()),
    ],
    ids=["mmcu", "table", "boot loader", "eeprom", "lock", "fuses"],
)
def test_each_section_goes_to_its_load_address(firmware, top, value, link):
    firmware(f"send(0xA0, {value});", top=top, link=link)


def test_the_files_own_clock_is_used(firmware):
    top = '#include <simavr/avr/avr_mcu_section.h>\nAVR_MCU(100000, "atmega328p");'
    assert "VP is" in firmware("send(0xA0, 0x0B);", top=top, status=1).stderr  # it needs 20 ms
    firmware("send(0xA0, 0x0B);", "--for", 0.03, top=top)


def test_a_section_outside_flash_is_refused(firmware):
    top = 'const uint8_t byte __attribute__((section(".table"), used)) = 11;'
    done = firmware("", top=top, link=["-Wl,--section-start=.table=0x8000"], status=2)
    assert "outside the flash" in done.stderr


@pytest.mark.parametrize(
    ("mcu", "port", "before"),
    [
        ("atmega32u4", "1", ""),
        ("atmega2560", "2", ""),
        ("atmega2560", "0", "UCSR1B = _BV(RXEN1);"),
    ],
)
def test_the_serial_port_is_the_lowest_that_is_on(firmware, tmp_path, mcu, port, before):
    (tmp_path / "in").write_bytes(b"\x0b")
    body = """UBRR# = 8; UCSR#B = _BV(RXEN#) | _BV(TXEN#); UDR# = '!';
        while (!(UCSR#A & _BV(RXC#))); send(0xA0, UDR#);""".replace("#", port)
    assert firmware(before + body, "--uart", "in", mcu=mcu).stderr == "!"


def test_serial_input_is_never_dropped_in_silence(firmware):
    assert "no receiver" in firmware("send(0xA0, 0x0B);", "--uart", "p.c").stderr
    flags = {"mcu": "attiny85", "pins": "CS=PB0", "link": ["-DPORTD=PORTB", "-DDDRD=DDRB"]}
    assert "has none" in firmware("", "--uart", "p.c", **flags, status=2).stderr


@pytest.mark.parametrize(
    ("mcu", "body", "unit"),
    [
        ("atmega328p", "UCSR0C = 0xC7; UCSR0B = _BV(TXEN0); UDR0 = 0xA0;", "a USART in SPI"),
        ("attiny2313", "USICR = _BV(USIWM0) | _BV(USITC);", "the USI"),
        ("atmega328p", "TWCR = 0xA4; while (!(TWCR & 0x80)); TWDR = 0x7C; TWCR = 0x84;", "the TWI"),
    ],
)
def test_a_unit_that_reaches_no_pin_gets_a_warning(firmware, mcu, body, unit):
    assert f"warning: {unit}" in firmware(body, mcu=mcu, status=1).stderr


def test_mcu_decides_the_processor(firmware):
    assert "--mcu" in firmware("send(0xA0, 0x0B);", mcu="atmega32a", status=2).stderr
    firmware("send(0xA0, 0x0B);", "--mcu", "ATmega32", mcu="atmega32a")
    assert "simavr has no" in firmware("", mcu="atmega16m1", status=2).stderr
