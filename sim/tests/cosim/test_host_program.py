"""The library as a guest: the host's locale, signals and children."""

import json
import os
import signal
import subprocess

import pytest
from support import BUILD, ROOT

pytestmark = pytest.mark.toolchain

PREAMBLE = r"""
#include <locale.h>
#include <osdsim.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#define REQUIRE(x) ((x) || (fprintf(stderr, "not true: %s\n", #x), _exit(99), 0))
static sigjmp_buf back;
static void *fault_address;
static void mine(int n, siginfo_t *about, void *c) {
    fault_address = about->si_addr;
    siglongjmp(back, 1);
}
static void take(int n) {
    sigaction(n, &(struct sigaction){.sa_sigaction = mine, .sa_flags = SA_SIGINFO}, NULL);
}
static void *handler(int n) {
    struct sigaction now;
    sigaction(n, NULL, &now);
    return now.sa_handler;
}
int main(int argc, char **argv) {
    const char *const *flags = (const char *const *)argv + 1;
"""


@pytest.fixture
def host(tmp_path):
    """Builds a main() from its body, and gives a way to run it in a folder of its own."""

    def build(body):
        command = ["cc", f"-I{ROOT}/sim/cosim", f"-I{ROOT}/cmodel", "-xc", "-", f"-L{BUILD}/lib"]
        command += [f"-Wl,-rpath,{BUILD}/lib", "-losdsim", "-o", tmp_path / "host"]
        subprocess.run(command, input=PREAMBLE + body + "}", text=True, check=True)

        def run(folder, *flags, status=0, **environment):
            (tmp_path / folder).mkdir(exist_ok=True)
            done = subprocess.run(
                [tmp_path / "host", *flags],
                cwd=tmp_path / folder,
                env=os.environ | {"TMPDIR": str(tmp_path / folder)} | environment,
                capture_output=True,
                text=True,
                timeout=120,
            )
            assert done.returncode == status, done.stdout + done.stderr
            return done, {file.name: file.read_bytes() for file in (tmp_path / folder).iterdir()}

        return run

    return build


def test_a_locale_with_commas_and_a_dotless_i_changes_nothing(host, tmp_path):
    subprocess.run(["localedef", "-i", "tr_TR", "-f", "UTF-8", tmp_path / "tr_TR"], check=True)
    run = host(r"""
        REQUIRE(setlocale(LC_ALL, ""));
        const char point = *localeconv()->decimal_point;
        REQUIRE(point == *getenv("POINT"));
        osdsim *sim = osdsim_open(flags);
        REQUIRE(!osdsim_do(sim, "option dot-clock 7.5\nset int=1 DSPON=1\nWAIT 2.5 FIELDS"));
        REQUIRE(!osdsim_do(sim, "expect sync-width = 4.7 +- 0.1"));
        osdsim_do(sim, "expect level 100 30.5 = 0.25");
        int status = osdsim_close(sim);
        REQUIRE(point == *localeconv()->decimal_point);
        return status;""")
    plain, turkish = (
        run(name[:2], "--json", "v.json", status=1, LOCPATH=str(tmp_path), LC_ALL=name, POINT=point)
        for name, point in (("C", "."), ("tr_TR", ","))
    )
    assert "expected 0.25" in turkish[0].stderr
    assert (plain[0].stderr, plain[1]["v.json"]) == (turkish[0].stderr, turkish[1]["v.json"])


def test_signal_handlers_come_back_after_the_last_simulation(host):
    host(r"""
        void *before[NSIG];
        take(SIGSEGV);
        for (int n = 1; n < 32; n++) before[n] = handler(n);
        for (int round = 0; round < 2; round++) {
            osdsim *first = osdsim_open(flags), *second = osdsim_open(flags);
            osdsim_delay(first, 1000), osdsim_delay(second, 1000);
            REQUIRE(!osdsim_close(first) && handler(SIGPIPE) == SIG_IGN);
            if (!sigsetjmp(back, 1)) *(volatile char *)16 = 0;
            REQUIRE(fault_address == (void *)16 && handler(SIGSEGV) != before[SIGSEGV]);
            if (round) take(SIGPIPE), take(SIGBUS), before[SIGPIPE] = before[SIGBUS] = mine;
            REQUIRE(!osdsim_close(second));
            for (int n = 1; n < 32; n++) REQUIRE(before[n] == handler(n));
        }""")("run")


def test_a_forked_child_changes_nothing_and_cannot_use_the_simulation(host, osdsim, tmp_path):
    osdsim("video", "pal", "--fields", 1, "--out", "in.mv")
    run = host(r"""
        osdsim *sim = osdsim_open(flags);
        for (int i = 0, status = 0; i < 20; i++) {
            osdsim_do(sim, "set VP=3\nset VP=4\nwait 333 us");
            if (!getenv("FORK")) continue;
            if (!fork()) {
                osdsim_delay(sim, 1000000000);
                REQUIRE(!osdsim_running(sim) && osdsim_do(sim, "reset") == 2);
                REQUIRE(i % 2 || osdsim_close(sim) == 2);
                exit(0);
            }
            REQUIRE(wait(&status) > 0 && status == 0);
        }
        return osdsim_close(sim);""")
    flags = ("--video", "../in.mv", "--cvout", "o.mv", "--vcd", "o.vcd", "--fst", "o.fst")
    (_, alone), (done, forked) = run("alone", *flags), run("forked", *flags, FORK="1")
    assert done.stderr.count("a forked child cannot use") == 10 and done.stdout.count("PASS") == 1
    assert (alone["o.mv"], alone["o.vcd"]) == (forked["o.mv"], forked["o.vcd"])
    dumps = [
        subprocess.check_output(["fst2vcd", tmp_path / name / "o.fst"]).partition(b"$version")[2]
        for name in ("alone", "forked")
    ]
    assert dumps[0] == dumps[1] and len(dumps[0]) > 100_000


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupt_leaves_no_file(host, tmp_path, number):
    run = host(f"osdsim_delay(osdsim_open(flags), 1000000); raise({number.value});")
    (tmp_path / "run").mkdir()
    (tmp_path / "run/o.mv").write_text("old")
    flags = ("--cvout", "o.mv", "--png", "o.png", "--fst", "o.fst", "--json", "o.json")
    assert run("run", *flags, status=-number)[1] == {"o.mv": b"old"}


def test_an_interrupt_while_a_design_is_built_leaves_no_file(host, tmp_path):
    compiler = tmp_path / "cxx"
    compiler.write_text('#!/bin/sh\n[ "$1" = --version ] && exit\nkill -INT $PPID\nexec sleep 99\n')
    compiler.chmod(0o755)
    run = host("osdsim_delay(osdsim_open(flags), 1000);")
    flags = ("--dut", ROOT / "sim/design/independent", "--json", "o.json")
    settings = {"CXX": str(compiler), "OSDSIM_CACHE": str(tmp_path / "run")}
    assert run("run", *flags, status=-signal.SIGINT, **settings)[1] == {}


def test_a_failure_that_the_host_names_is_the_verdict(host):
    run = host(r"""
        osdsim *sim = osdsim_open(flags);
        osdsim_do(sim, "expect pin OSC_ON 1");
        osdsim_fail(sim, "the motor\nstalled");
        REQUIRE(!osdsim_running(sim));
        return osdsim_close(sim);""")
    done, files = run("run", "--json", "v.json", status=1)
    assert done.stdout.startswith("FAIL cosim (lc74794): the motor stalled")
    assert json.loads(files["v.json"])["pass"] is False
