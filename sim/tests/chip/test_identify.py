"""osdsim identify, on recordings of designs whose settings it is not told."""

import json
import re
import shutil

import pytest
from PIL import Image
from support import OSDSIM, ROOT

from bench.identify import Secret, findings, record, score, trial
from fpga import options

SHOWN = ["no-row-wrap", "reset-erases", "long-field", "size-to-last-row", "four-neighbours"]
SHOWN += ["black-background", "egl-swap", "no-hlfint", "colour-fill", "printed-command1"]


def test_spoilt_grabs_of_an_unknown_font_give_every_guess(osdsim):
    chip = json.loads(osdsim("chips").stdout)["chips"][0]
    secret, text = trial(OSDSIM, chip, "test")
    assert score(secret, text) == {"right, sure": 10}, text


@pytest.mark.parametrize("alternatives", [False, True])
def test_volts_give_the_options_too_as_a_vector_and_for_make_fpga(
    osdsim, vector, tmp_path, alternatives
):
    wanted = {"dot-clock": 7.5, "h-trim": 40, "v-trim": -7, "sync-level": 1.4, "blue": 2}
    if not alternatives:
        wanted = {"dot-clock": 6.75, "h-trim": 0, "v-trim": 0, "sync-level": 0.8, "blue": 1}
    secret = Secret("lc74776", dict.fromkeys(SHOWN, alternatives), wanted)
    text = osdsim(
        "identify", "--chip", "lc74776", *record(OSDSIM, tmp_path, secret, ".mv", "--dut", "model")
    ).stdout
    found = findings(text)
    assert found.pop("h-trim") in [(wanted["h-trim"] + off, "sure") for off in (-1, 0, 1)], text
    assert found == {k: (v, "sure") for k, v in (secret.guesses | wanted).items() if k != "h-trim"}
    osdsim("run", vector(f"chip lc74776\n{text}reset"))
    made = options.parse("lc74776", re.search("OPTIONS='(.*)'", text)[1])
    assert (made["V_TRIM"], made.get("EGL_SWAP", 0)) == (wanted["v-trim"], alternatives)


@pytest.mark.toolchain
def test_a_behaviour_that_no_alternative_has_fits_nothing(osdsim, tmp_path):
    """Our RTL with no border below a dot, and with row 11 going on to row 7."""
    shutil.copytree(
        ROOT / "rtl", tmp_path / "rtl", ignore=shutil.ignore_patterns("boards", "formal", "lc747*")
    )
    for name, old, new in [
        ("picture/osd_glyph.v", "near_q <= top ? 12'd0 : font_dots_i", "near_q <= 12'd0"),
        ("host/osd_commands.v", "LAST_ROW + 4'd1 : 4'd0", "LAST_ROW + 4'd1 : 4'd7"),
    ]:
        source = (tmp_path / "rtl" / name).read_text()
        assert old in source
        (tmp_path / "rtl" / name).write_text(source.replace(old, new))
    osdsim("build", "rtl", "--out", "odd.so")
    grabs = record(
        OSDSIM,
        tmp_path,
        Secret("lc74787", {}, {}),
        ".png",
        "--tolerant",
        "--dut",
        tmp_path / "odd.so",
    )
    text = osdsim("identify", "--chip", "lc74787", *grabs, status=1).stdout
    assert re.findall(r"NOTHING FITS screen \d, (\w+)", text) == ["cells", "borders"]
    assert "option guess" not in text and "four-neighbours: not seen" in text


def test_bad_recordings_name_their_cause(osdsim, tmp_path):
    Image.new("RGB", (720, 576)).save(tmp_path / "black.png")
    Image.new("RGB", (640, 480)).save(tmp_path / "small.png")
    (tmp_path / "short.mv").write_bytes(bytes(100))
    (tmp_path / "a.jpg").write_bytes(b"\xff\xd8\xff\xe0" + bytes(100))
    for files, cause in [
        (["black.png"], "has 6 screens"),
        (["black.png"] * 6, "marks are not there"),
        (["black.png", "small.png"] * 3, "small.png: its kind or size differs"),
        (["short.mv"] * 6, "record at least 70 ms"),
        (["a.jpg"] * 6, "a.jpg: cannot read it as a PNG"),
        (["--plan", "black.png"], "cannot write"),
        ([], "either --plan or recordings"),
    ]:
        assert cause in osdsim("identify", "--chip", "lc74787", *files, status=2).stderr
