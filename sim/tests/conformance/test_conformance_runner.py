"""The runner's verdicts, reports and refusals, on a small suite of its own."""

import html
import json
import os
import select
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import OSDSIM, ROOT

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
def plugin(tmp_path):
    """A design whose pins never move, and which runs `code` whenever it is clocked."""

    def build(code, facts=".chips = DUT_ANY_CHIP"):
        source = f"""#include <signal.h>\n#include <unistd.h>\n#include "design/dut.h"
            static void *start(const dut_kind *k, const osd_desc *d, uint32_t s) {{ return ""; }}
            static bool run(void *d, record *r, size_t count) {{
                {code} while (count--) r[count].out = 0; return true; }}
            static void stop(void *d) {{}}
            const dut_kind osd_dut = {{.open = start, .run = run, .close = stop}};
            const dut_about osd_dut_facts = {{DUT_VERSION, {facts}}};"""
        command = ["cc", "-shared", "-fPIC", "-Isim", "-Icmodel", "-xc", "-", "-o"]
        subprocess.run(
            [*command, tmp_path / "dead.so"], cwd=ROOT, input=source.encode(), check=True
        )
        return tmp_path / "dead.so"

    return build


@pytest.fixture
def run(tmp_path, suite):
    def call(*arguments, status=0):
        command = [OSDSIM, "conformance", "--suite", "suite"]
        done = subprocess.run(
            [*command, "--out", "out", *arguments], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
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
        ("on.vec", "chip lc7\n", "on.vec:1: unknown chip 'lc7'"),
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
    [["absent"], ["--shard", "0/2"], ["--shard", "3/2"], ["--dut", "no.so"]]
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


@pytest.mark.parametrize(
    "code, cause",
    [("raise(SIGKILL);", "the run crashed"), ("_exit(0);", "status 0 and no verdict")],
)
def test_a_crash_is_a_failure(run, plugin, code, cause):
    assert cause in run("--dut", plugin(code), status=1)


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


def test_a_merge_refuses_shards_of_two_builds_at_one_path(tmp_path, run, plugin):
    for shard, code in ("1/2", ""), ("2/2", "count += 0 * (size_t)getpid();"):
        run("--shard", shard, "--tolerant", "--dut", plugin(code), status=1)
    assert "its build of the design" in run("--merge", *tmp_path.glob("out/shard-*"), status=2)


def test_a_shard_without_runs_is_no_pass(run):
    run("--shard", "5/5", "--dut", "no.so", status=2)
    said = run("--shard", "5/5", status=1)
    assert "NOTHING CHECKED" in said and "PASS" not in said


def test_skipped_expectations_are_no_pass_in_any_report(tmp_path, run, plugin):
    said = run("--tolerant", "--dut", plugin(""), status=1)
    assert "3 skipped" in said and "NOTHING CHECKED" in said
    assert json.loads((tmp_path / "out/results.json").read_text())["pass"] is False
    junit = ElementTree.parse(tmp_path / "out/junit.xml").getroot()
    assert junit.get("failures") == "1" and len(junit.findall(".//failure")) == 1


def test_a_chip_top_is_excused_only_what_its_declared_options_move(suite, run, plugin):
    top = plugin("", ".chips = 1, .fixed = true")
    (suite / "a.vec").write_text("option h-trim 9\nwait 1 us\n")
    text = "watch 1 us\nexpect rises CHA = 5\nexpect rises DAV = 5\nexpect level 100 30 = 1\n"
    (suite / "b.vec").write_text(text)
    flags = ("a.vec", "b.vec", "--jobs", "1", "--tolerant", "--dut", top, "--dut-options")
    said = run(*flags, "h-trim=3", status=1)
    assert "1 not applicable" in said and "0 held, 2 failed, 1 skipped" in said
    assert "0 held, 3 failed, 0 skipped" in run(*flags, "sync-level=1.0", status=1)


def test_the_junit_file_has_the_attributes_of_jenkins_xunit_schema(tmp_path, run):
    """From junit-10.xsd of its xUnit plug-in."""
    run()
    junit = ElementTree.parse(tmp_path / "out/junit.xml").getroot()
    assert set(junit.attrib) <= {"name", "time", "tests", "failures", "errors"} and len(junit) == 2
    for part in junit:
        assert set(part.attrib) - {"skipped"} == {"name", "tests", "failures", "errors"}
        assert int(part.get("tests")) == len(part) > 0


@pytest.mark.parametrize("clause", ["gone", "coil", "hunch"])
def test_a_users_vector_runs_whatever_became_of_its_clause(tmp_path, run, clause):
    text = f"chip lc74776\nreset\nclause {clause}\nexpect reg VP 0\nexpect reg HP 0\n"
    (tmp_path / "mine.vec").write_text(text)
    assert run("mine.vec").count(f"mine.vec: note: the list has no clause '{clause}'") == 1
    run("--merge", "out", "--out", "merged")
    (tmp_path / "mine.vec").write_text(text.replace("HP 0", "HP 1"))
    run("mine.vec", "--tolerant", status=1)


def test_a_dead_core_does_not_just_differ_on_a_guess(osdsim, plugin):
    said = osdsim("conformance", "guesses", "--tolerant", "--dut", plugin(""), status=1).stdout
    assert "differs" not in said and "FAIL: " in said


@pytest.mark.parametrize(
    "text, encoding", [("chip lc74794 lc74776", "utf-16"), ("CHIP 74794,74776", "utf-8-sig")]
)
def test_the_suite_reads_a_vector_as_run_does(suite, run, text, encoding):
    (suite / "two.vec").write_text(text + "\r\nreset\r\non 74776 expect reg VP 1\r\n", encoding)
    assert "FAIL two.vec on lc74776" in run("two.vec", status=1)


def test_fail_fast_and_chip_narrow_the_run(tmp_path, suite, run):
    assert "in 1 run " in run("--chip", "lc74776")
    (suite / "hunch.vec").write_text(HUNCH.replace("VP 0", "VP 1"))
    assert "in 1 run " in run("--fail-fast", "--jobs", "1", status=1)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_it_stops_its_children(tmp_path, suite, stop):
    (suite / "long.vec").write_text("chip lc74794 lc74776\nwait 600 s\n")
    command = [OSDSIM, "conformance", "--suite", suite, "--jobs", "2", "long.vec"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as runner:
        children = Path(f"/proc/{runner.pid}/task/{runner.pid}/children")
        while len(ids := children.read_text().split()) < 2:
            time.sleep(0.02)
        handles = [os.pidfd_open(int(child)) for child in ids]
        runner.send_signal(stop)
    for handle in handles:
        assert select.select([handle], [], [], 30)[0]
    assert not list(tmp_path.glob("conformance/*.*"))


def files_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_evidence_changes_only_with_the_reports(tmp_path, suite, run, fault, kill):
    (suite / "hunch.vec").write_text(HUNCH + "wait 1 ms\n")
    run(*fault(2000, "out", 3), status=1)
    before = files_in(tmp_path / "out")
    assert {"mismatch.fst", "shrunk.vec"} <= {path.name for path in before}

    # The old failure is gone, a new one has been written, and the last run goes on.
    (suite / "hunch.vec").write_text(HUNCH)
    (suite / "i.vec").write_text("wait 1 ms\n")
    (suite / "j.vec").write_text("repeat 100000\n" + "wait 0 us\n" * 10000 + "end\n")
    command = [OSDSIM, "conformance", "--suite", suite, "--jobs", "1", "--out", tmp_path / "out"]
    command += fault(3000, "out", 4)
    with subprocess.Popen(command, stderr=subprocess.PIPE, process_group=0) as runner:
        while runner.poll() is None and not list(tmp_path.glob("out/failures/j-vec*")):
            time.sleep(0.02)
        assert list(tmp_path.glob("out/failures/i-vec*/mismatch*"))
        kill(runner.pid, signal.SIGINT)
        assert b"no file was changed" in runner.stderr.read()
    assert runner.returncode == -signal.SIGINT and files_in(tmp_path / "out") == before

    run("hunch.vec")
    assert not (tmp_path / "out/failures").exists()


def test_vectors_of_like_names_each_keep_their_evidence(tmp_path, run, fault):
    for name in "a-b.vec", "a_b.vec":
        (tmp_path / name).write_text("wait 1 ms\n")
    run("a-b.vec", "a_b.vec", *fault(2000, "out", 3), status=1)
    assert len(list(tmp_path.glob("out/failures/*/mismatch.fst"))) == 2


def test_the_first_releases_results_still_merge(run):
    said = run("--merge", ROOT / "sim/tests/conformance/results-1.0.0.json")
    assert "1 vector in 3 runs" in said and "PASS: our core" in said
