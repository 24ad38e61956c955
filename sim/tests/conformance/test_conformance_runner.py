"""The runner's verdicts, reports and refusals, on a small suite of its own."""

import html
import json
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import Image
from support import OSDSIM, ROOT

from conformance import pictures

MARKUP = '<script>alert("&")</script>'
CLAUSES = f"""clause\tchips\tgrade\tsection\trule
on\tlc74794 lc74776\tstated\tCOMMAND4\t{MARKUP}
hunch\tlc74794\tguess\tCOMMAND4\tA guess.
coil\tlc74776\tnot-modelled\tPins\tAnalog.
"""
ON = "chip lc74794 lc74776\nreset\nsend C0 01\nclause on\nexpect reg DSPON 1\n"
HUNCH = "reset\nclause hunch\nexpect reg VP 0\n"


@pytest.fixture
def suite(tmp_path):
    (tmp_path / "suite").mkdir()
    for name, text in {"clauses.tsv": CLAUSES, "on.vec": ON, "hunch.vec": HUNCH}.items():
        (tmp_path / "suite" / name).write_text(text)
    return tmp_path / "suite"


@pytest.fixture
def run(tmp_path, suite):
    def call(*arguments, status=0):
        command = [ROOT / "scripts/conformance/run", "--osdsim", OSDSIM, "--suite", "suite"]
        done = subprocess.run(
            [*command, "--out", "out", *arguments], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done.stdout + done.stderr

    return call


@pytest.mark.parametrize(
    ("name", "text", "error"),
    [
        ("hunch.vec", "reset\n", "clauses.tsv:3: clause hunch has no vector on the lc74794"),
        ("hunch.vec", "clause hunch\n", "clauses.tsv:3: clause hunch has no vector"),
        ("on.vec", ON.replace("expect", "on lc74794 expect"), "clauses.tsv:2: clause on has no"),
        ("on.vec", ON + "clause of\n", "on.vec:6: unknown clause 'of'"),
        ("on.vec", ON + "clause coil\n", "on.vec:6: unknown clause 'coil'"),
        ("on.vec", ON + HUNCH, "on.vec:8: clause hunch does not apply to the lc74776"),
        ("on.vec", ON + "send 1G\n", "on.vec:6: "),
        ("on.vec", "chip lc7\n", "on.vec:1: expected chips among"),
        ("clauses.tsv", "", "clauses.tsv:1: expected the heading"),
        ("clauses.tsv", CLAUSES + "a\tb\n", "clauses.tsv:5: expected 5 filled columns"),
        ("clauses.tsv", CLAUSES.replace("coil", "on"), "clauses.tsv:4: clause on is already"),
        ("clauses.tsv", CLAUSES.replace("stated", "sure"), "clauses.tsv:2: the grade is one of"),
    ],
)
def test_bad_input_names_its_line_and_leaves_the_reports(tmp_path, suite, run, name, text, error):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/junit.xml").write_text("before")
    (suite / name).write_text(text)
    assert run(status=2).startswith(f"suite/{error}")
    assert (tmp_path / "out/junit.xml").read_text() == "before"


@pytest.mark.parametrize(
    "arguments",
    [["absent"], ["--shard", "0/2"], ["--shard", "3/2"], ["--dut", "no.so"], ["--osdsim", "no"]]
    + [["--out", "suite/on.vec"], ["--merge", "suite"], ["--merge", "suite/on.vec"]],
)
def test_bad_usage(run, arguments):
    run(*arguments, status=2)


def test_only_the_tolerant_mode_forgives_and_only_a_guess(suite, run):
    (suite / "hunch.vec").write_text(HUNCH.replace("VP 0", "VP 1"))
    assert "FAIL hunch.vec on lc74794: suite/hunch.vec:3: " in run(status=1)
    assert "no failure: hunch" in run("--tolerant")
    (suite / "hunch.vec").write_text("reset\nexpect reg VP 1\n" + HUNCH)
    run("--tolerant", status=1)
    (suite / "on.vec").write_text(ON.replace("DSPON 1", "DSPON 0"))
    assert "stated clauses, chip by chip: 2 fail" in run("--tolerant", "on.vec", status=1)


def test_the_tolerant_mode_runs_a_vector_without_clauses_only_if_asked(suite, run):
    (suite / "demo.vec").write_text("reset\nexpect reg VP 1\n")
    run(status=1)
    run("--tolerant")
    run("--tolerant", "demo.vec", status=1)


def test_a_crash_is_a_failure(run):
    assert "status 0 and no verdict" in run("--osdsim", "/bin/true", status=1)


def test_text_stays_text(tmp_path, suite, run):
    name = "-<b>$(touch x)'\"&\x01.vec"
    (suite / name).write_text(ON.replace("DSPON 1", "DSPON 0"))
    run(f"--name={MARKUP}", status=1)
    page = (tmp_path / "out/index.html").read_text()
    assert "<script" not in page and "<b>$" not in page and html.escape(MARKUP) in page
    junit = ElementTree.parse(tmp_path / "out/junit.xml").getroot()
    assert junit.find("*/testcase").get("name") == name.replace("\x01", "\ufffd")
    assert (junit.get("tests"), junit.get("failures")) == ("8", "4")
    assert not (tmp_path / "x").exists()


def test_a_merge_takes_each_shard_of_one_run_once(tmp_path, suite, run):
    first, second = "out/shard-1-of-2", "out/shard-2-of-2"
    run("--shard", "1/2")
    assert "shard 2/2 is missing" in run("--merge", first, status=2)
    run("--shard", "2/2")
    assert "shard 1/2 is also" in run("--merge", first, second, first, status=2)
    assert not (tmp_path / "out/junit.xml").exists()
    assert "in 3 runs" in run("--merge", second, first)

    run("--shard", "2/3")
    assert "number of shards" in run("--merge", first, "out/shard-2-of-3", status=2)
    for option, what in ("--tolerant", "mode"), ("--dut=model", "design"):
        run("--shard", "2/2", option)
        assert f"its {what} is not" in run("--merge", first, second, status=2)

    (suite / "on.vec").write_text(ON.replace("DSPON 1", "DSPON 0"))
    run("--shard", "2/2", status=1)
    assert "set of vectors" in run("--merge", first, second, status=2)
    run("--shard", "1/2", status=1)
    assert "1 pass, 2 fail" in run("--merge", first, second, status=1)

    path = tmp_path / first / "results.json"
    path.write_text(json.dumps({**json.loads(path.read_text()), "runs": []}))
    assert "does not hold the runs" in run("--merge", first, second, status=2)


def test_the_difference_picture_marks_what_differs():
    model = Image.new("RGB", (60, 40), "blue")
    design = model.copy()
    assert pictures.difference(design, model)[1] == 0
    design.putpixel((20, 10), (0, 40, 255))
    marked, count = pictures.difference(design, model)
    assert count == 1
    assert marked.getpixel((20, 10)) == pictures.MARK != marked.getpixel((50, 30))
