"""No output overwrites an input or another output, and exit 2 changes no file."""

import itertools
import json
import os
import re
import shutil
import subprocess

import pytest
from support import OSDSIM

RUN_INPUTS = "--font font.hex --video in.mv --dut dut.so"
RUN_OUTPUTS = "--png o.png --cvout o.mv --fst o.fst --json o.json --vcd o.vcd --sliced o.txt"
RUN_OUTPUTS += " --movie o.y4m"
# Every file of every command. An output's name starts with "o.".
COMMANDS = {
    "run": f"run in.vec {RUN_INPUTS} {RUN_OUTPUTS} --fst-for 1line",
    "replay": f"replay in.vcd {RUN_INPUTS} {RUN_OUTPUTS} --save o.vec --fst-for 1line",
    "replay rows": "replay in.vcd --rows in.txt --map in.map --save-map o.map --save o.vec",
    "random": "random --tolerant --font font.hex --dut dut.so --save o.vec --json o.json",
    "shrink": "shrink in.vec --font font.hex --dut dut.so --save o.vec",
    "video": "video --in in.mv --out o.mv --png o.png",
    "video source": "video teletext~in.t42 --out o.mv --png o.png",
    "bench": "bench --rounds 1 --fields 1 --icarus in.vvp --cxxrtl dut.so --json o.json",
    "font convert": "font convert font.hex o.hex",
    "font arrange": "font arrange font.hex in.map o.hex",
    "font recover": "font recover grab.png o.hex",
    "font screen": "font screen o.vec",
}


def files(command):
    """Also those that a command line does not name."""
    named = re.findall(r"\w+\.\w+", COMMANDS[command])
    return named + ["o.gtkw"] * ("o.fst" in named) + ["in.t42"] * (command == "run")


def arguments(command):
    return [word.replace("~", " ") for word in COMMANDS[command].split()]


def contents(folder):
    return {p.name: os.readlink(p) if p.is_symlink() else p.read_bytes() for p in folder.iterdir()}


@pytest.fixture(scope="session")
def inputs(tmp_path_factory, faulty_plugin):
    folder = tmp_path_factory.mktemp("inputs")
    (folder / "in.t42").write_bytes(b"\x15" * 42)
    (folder / "in.vec").write_text("video teletext in.t42\nsend DD 00\nwait 2.1 fields\n")
    (folder / "in.map").write_text("glyphs 128\n")
    (folder / "in.txt").write_text("1 1 " + r"\?" * 22)
    (folder / "in.vvp").write_text("never started")
    shutil.copy(faulty_plugin, folder / "dut.so")
    for command in (
        "font convert default font.hex",
        "font screen screen.vec",
        "run screen.vec --dut model --png grab.png --vcd in.vcd",
        "video pal --fields 1 --out in.mv",
    ):
        subprocess.run([OSDSIM, *command.split()], cwd=folder, check=True, capture_output=True)
    os.truncate(folder / "in.mv", 2000)
    return folder


@pytest.fixture
def folder(inputs, tmp_path, fault):
    fault(10**12, "out", 0)  # never
    return shutil.copytree(inputs, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_table_has_every_flag_that_names_a_file(osdsim, command):
    name = command.split()[0]
    flags = re.findall(r"^  (--[\w-]+) (?:F\.|DESIGN)", osdsim(name, "--help").stdout, re.M)
    known = {word for c in COMMANDS if c.split()[0] == name for word in arguments(c)}
    assert set(flags) <= known


@pytest.mark.parametrize("command", [c for c in COMMANDS if len(files(c)) > 1])
def test_every_pair_on_one_path(osdsim, folder, command):
    for output, other in itertools.permutations(files(command), 2):
        if not output.startswith("o."):
            continue
        if command == "font recover":  # a grab as the output has a message of its own
            cause = "looks like a grab"
        else:
            cause = "overwrite the " + ("other output" if other.startswith("o.") else "input")
        for link in (os.symlink, os.link):  # a link to an output dangles at first
            if link is os.link and other.startswith("o."):
                (folder / other).write_text("old")
            link(folder / other, folder / output)
            before = contents(folder)
            assert cause in osdsim(*arguments(command), status=2).stderr, (output, other)
            assert contents(folder) == before
            for path in list(folder.glob("o.*")):
                path.unlink()


@pytest.mark.parametrize("name", ["test.vec", "new"])
@pytest.mark.parametrize("spelling", ["{}", "./{}", "sub/../{}", "here//{}", "HOME/{}"])
def test_every_spelling(osdsim, vector, tmp_path, name, spelling):
    (tmp_path / "sub").mkdir()
    (tmp_path / "here").symlink_to(".")
    again = spelling.format(name).replace("HOME", str(tmp_path))
    done = osdsim("run", vector("reset").name, "--json", "new", "--cvout", again, status=2)
    assert "would overwrite" in done.stderr
    assert (tmp_path / "test.vec").read_text() == "reset" and not (tmp_path / "new").exists()


def shell(folder, line):
    done = subprocess.run(
        ["sh", "-c", f'"$0" {line}', OSDSIM], cwd=folder, capture_output=True, text=True
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    "line",
    [
        "run - --json test.vec <test.vec",
        "run test.vec >>test.vec",
        "run test.vec --json - --vcd /dev/stdout",
    ],
)
def test_the_standard_streams_count_too(vector, tmp_path, line):
    path = vector("reset")
    status, _, message = shell(tmp_path, line)
    assert status == 2 and "would overwrite" in message and path.read_text() == "reset"


def test_a_device_can_be_shared(osdsim, vector):
    assert "PASS" in osdsim("run", vector("reset"), "--json=/dev/null", "--vcd=/dev/null").stdout


def test_a_mismatch_leaves_no_trace_on_an_input(osdsim, vector, fault):
    path = vector("wait 1 ms", "a.vec")
    (path.parent / "a-lc74794-mismatch.gtkw").symlink_to("a.vec")
    assert "no trace" in osdsim("run", path, *fault(100, "out", 0), status=1).stderr
    assert path.read_text() == "wait 1 ms"


@pytest.mark.parametrize("end", ["full", "closed pipe"])
@pytest.mark.parametrize(
    "line",
    [
        "run in.vec --json o.json --fst o.fst --fst-for 1line",
        "replay in.vcd --list --save o.vec",
        "random --fields 1 --json o.json",
        "video pal --fields 3 --out o.mv --measure subcarrier",
        "font convert default o.hex",
    ],
)
def test_a_failed_standard_output_changes_no_file(folder, line, end):
    (folder / re.search(r"o\.\w+", line)[0]).write_text("old")
    before = contents(folder)
    reader, pipe = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(pipe, "w") as closed:
        out = full if end == "full" else closed
        done = subprocess.run(
            [OSDSIM, *line.split()], cwd=folder, stdout=out, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2 and "no file was changed" in done.stderr
    assert contents(folder) == before


def test_a_closed_standard_output_gets_into_no_file(tmp_path):
    assert shell(tmp_path, "random --fields 1 --json o.json >&-")[0] == 2
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("blocked", ["a", "b", "c"])
def test_an_output_that_fails_last_of_all_takes_the_others_back(vector, tmp_path, blocked):
    """A folder takes an output's name while the run waits for its video."""
    kept = min({"a", "b", "c"} - {blocked})
    (tmp_path / kept).write_text("old")
    flags = ["--video", "-", "--cvout", "a", "--vcd", "b", "--json", "c"]
    command = [OSDSIM, "run", vector("reset"), *flags]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE) as run:
        while run.poll() is None and not list(tmp_path.glob("c.*")):
            pass
        (tmp_path / blocked).mkdir()
        run.communicate(bytes(2))
    assert run.returncode == 2 and (tmp_path / kept).read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"test.vec", kept, blocked}


@pytest.mark.parametrize("line", ["/dev/stdout >>log", "/dev/fd/3 3>>log", "/dev/stderr 2>>log"])
def test_a_descriptor_is_written_through(vector, tmp_path, line):
    vector("reset")
    (tmp_path / "log").write_text("[")
    assert shell(tmp_path, f"run test.vec --json {line}")[0] == 0
    assert json.loads((tmp_path / "log").read_text() + "]")[0]["pass"]


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_messages_make_way_for_an_output(osdsim, name):
    done = osdsim("random", "--fields", 1, "--json", name)
    assert json.loads(done.stdout)["pass"] and "PASS" in done.stderr


def test_a_fifo_and_a_dangling_link_are_written_through(osdsim, vector, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/link").symlink_to("../made")
    with open(os.open(tmp_path / "fifo", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        osdsim("run", vector("wait 5 clocks"), "--json", "fifo", "--cvout", "sub/link")
        assert json.load(reader)["clocks"] == 5
    assert (tmp_path / "fifo").is_fifo() and (tmp_path / "sub/link").is_symlink()
    assert (tmp_path / "made").stat().st_size == 10


@pytest.mark.parametrize(
    "flag, name, warns",
    [
        ("--cvout", "out.mp4", True),
        ("--png", "out.GIF", True),
        ("--fst", "out.vcd", True),
        ("--cvout", "out.txt", True),
        ("--cvout", "out.raw", False),
        ("--png", "out.PNG", False),
        ("--json", "out.txt", False),
    ],
)
def test_an_extension_of_another_format_gets_a_warning(osdsim, vector, tmp_path, flag, name, warns):
    length = "2.1 fields" if flag == "--png" else "1 us"
    done = osdsim("run", vector(f"send DD 00\nwait {length}"), flag, name)
    assert done.stderr.startswith(f"{name}: warning") == warns and (tmp_path / name).exists()
