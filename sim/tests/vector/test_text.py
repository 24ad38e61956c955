"""UTF-8 text. The font's own labels and Unicode's names say which code a letter has."""

import re
import unicodedata

import pytest
from support import ROOT

MARKS = {"uml": "DIAERESIS", "ring": "RING ABOVE", "acute": "ACUTE", "tilde": "TILDE"}
MARKS |= {"grave": "GRAVE", "circ": "CIRCUMFLEX", "cedil": "CEDILLA"}


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_each_accented_letter_has_its_glyph(osdsim, vector, form):
    labels = re.findall(r"([89]\w): (\w) (\w+)", (ROOT / "rtl/font/default.txt").read_text())
    assert len(labels) == 32
    names = [
        f"LATIN {'CAPITAL' if c.isupper() else 'SMALL'} LETTER {c} WITH {MARKS[m]}"
        for _, c, m in labels
    ]
    text = unicodedata.normalize(form, "".join(map(unicodedata.lookup, names)) + "Größe 5€ ▶️~")
    codes = "".join(rf"\x{code}" for code, _, _ in labels) + r"Gr\x87\xA0e 5\xA5 \x01\xA7"
    osdsim("run", vector(f'chip lc74787\ntext 0 0 "{text}"\nexpect text 0 0 "{codes}"'))


@pytest.mark.parametrize(
    "text, cause",
    [
        ("aΩ".encode(), "no glyph for 'Ω', character 2"),
        ("Größe".encode(), "no glyph for 'ö': it is code 87, and this chip has only 128"),
        ("Größe".encode("latin-1"), "character 3 of the text is not UTF-8"),
        (b"a\x07", "a control character"),
    ],
)
def test_a_character_without_a_glyph_is_named(osdsim, tmp_path, text, cause):
    (tmp_path / "a.vec").write_bytes(b'text 0 0 "' + text + b'"')
    assert cause in osdsim("run", "a.vec", status=2).stderr
