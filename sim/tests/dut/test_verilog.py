"""Folders of Verilog as people keep them build, and run as the standard says."""

import pytest

pytestmark = pytest.mark.toolchain

PORTS = (
    "input CLK, POR, RST_N, MUTE_N, CTRL2, CS_N, SCLK, SIN, SEPIN, SYNIN, input [7:0] CVIN, "
    "output [8:0] CVOUT, output [3:0] LEVEL, "
    "output PASS, CHA, BLK, HFTONOUT, SYNCJDG, SEPOUT, OSC_ON"
)
TIED = "assign {LEVEL, PASS, CHA, BLK, HFTONOUT, SYNCJDG, SEPOUT, OSC_ON} = 0;"
# Four clocks of power-on and nine of the vector come before the expectation.
THIRTEEN = "wait 9 clocks\nexpect pin CVOUT 13\n"


def top(body, before=""):
    """The body starts on line 2, if nothing comes before."""
    return f"{before}module lc74787({PORTS}); {TIED}\n{body}\nendmodule\n"


@pytest.fixture
def build(osdsim, tmp_path):
    def run(files, source="core", status=0):
        for name, text in files.items():
            (tmp_path / "core" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "core" / name).write_bytes(text.encode("latin-1"))
        flags = ("--ports-only", "--optimise=-O0", "--out=a.so")
        said = osdsim("build", source, *flags, status=status).stderr
        for name, text in files.items():
            assert (tmp_path / "core" / name).read_bytes() == text.encode("latin-1")
        return said

    return run


FOLDERS = {
    "packages": {
        "a_top.sv": top("assign CVOUT = b::N + hidden::N;"),
        "b.sv": "package b; import c::*; localparam word N = z::N + `ONE; endpackage",
        "c.sv": 'package c;\n`include "c.svh"\nendpackage // z::',
        "c.svh": "typedef logic [d::TOP:0] word;",
        "deep/d.sv": "package automatic d; localparam TOP = 8; endpackage",
        "h.svh": "package hidden; localparam N = 2; endpackage",
        "y.sv": '`include "h.svh"\nmodule y; endmodule',
        "z.sv": "package z; localparam N = 10; endpackage",
        "zz.v": "`define ONE \\\r\n  1\r\n",
    },
    "included": {
        "top.v": top(
            '`include "parts/count.v"\nassign CVOUT = count + `MORE + w; wire [8:0] w; one o(w);',
            '`ifdef PAL\n`include "a_pal.v"\n`else\n`include "ntsc.v"\n`endif\n`include "mods.v"\n',
        ),
        "a_pal.v": "`ifndef MORE\n`define MORE 100\n`endif\n",
        "ntsc.v": "`ifndef MORE\n`define MORE 3\n`endif\n",
        "parts/count.v": "reg [8:0] count = 0; always @(posedge CLK) count <= 9;",
        "mods.v": '// `include "top.v"\nmodule one(output [8:0] o); assign o=`MORE-2; endmodule',
    },
    "older-names": {
        "top.v": top("wire [8:0] byte, do; old o(byte); young y(do); assign CVOUT = byte + do;"),
        "old.v": "// \xa9 1998\nmodule old(output [8:0] bit);\nwire [8:0] int = 6, final = int;\n"
        "assign bit = final; endmodule",
        "young.v": "module young(output logic [8:0] o); always_comb o = 7; endmodule",
    },
    "newer-lint": {
        "top.v": top(
            "/* verilator lint_off WIDTHEXPAND */ // verilator lint_off UNUSEDLOOP\n"
            "reg [8:0] n; initial /* verilator unroll_disable */ repeat (2) n = 13;\n"
            "assign CVOUT = n; /* verilator lint_on WIDTHEXPAND */"
        )
    },
    "older-habits": {
        "top.v": top(
            """reg [8:0] ram[0:287], o; integer i; assign CVOUT = o;
            always @(posedge CLK) if (POR) for (i = 0; i < 288; i = i + 1) ram[i] <= #1 13;
            always @* case (1'b1) // synopsys full_case parallel_case
                CS_N: o = ram[{SIN, 8'd7}]; SCLK: o = 0; endcase"""
        )
    },
    "values-in-blocks": {
        "top.sv": top(
            """reg [8:0] a, b; wire [8:0] c; other o(CLK, c); assign CVOUT = a + b + c - 123;
            always @(posedge CLK) begin : named
                reg [8:0] n = 1, /* , */ m = {4'd0,
                    5'd2};
                n <= n + 1'd1; m <= m; a <= n + m;
            end
            always @(posedge CLK) begin
                automatic reg [8:0] fresh = 5;
                for (int i = 0; i < 3; i++) fresh++;
                if (1) begin static integer n = 0; n = n + 1; b <= fresh + n[8:0]; end
            end"""
        ),
        "other.v": """module other(input c, output reg [8:0] o);
            for (genvar i = 0; i < 2; i++) begin : g reg [8:0] r;
                always @(posedge c) begin reg [8:0] t[2] = '{37, 0}; t[0]++; r <= t[0]; end
            end
            always @* begin reg [8:0] sum = 0; sum += g[0].r; sum += g[1].r; o = sum; end
            endmodule""",
    },
}


@pytest.mark.parametrize("name", FOLDERS)
def test_an_ordinary_folder_runs(osdsim, vector, build, name):
    build(FOLDERS[name])
    osdsim("run", vector(THIRTEEN), "--dut=a.so", "--tolerant")


def test_a_file_that_is_found_by_its_name_is_mended_too(osdsim, vector, build):
    counter = "module counter(input c, output reg [8:0] byte);\n"
    counter += "always @(posedge c) begin : b reg [8:0] n = 1; n <= n + 1; byte <= n; end endmodule"
    build({"top.v": top("counter c(CLK, CVOUT);"), "counter.v": counter}, "core/top.v")
    osdsim("run", vector(THIRTEEN), "--dut=a.so", "--tolerant")


@pytest.mark.parametrize(
    ("files", "causes"),
    [
        (
            {
                "top.v": top("p p();"),
                "p.v": "module p; endmodule",
                "old/q.v": "\nmodule p; endmodule",
            },
            ["core/p.v:1", "core/old/q.v:2", "remove one"],
        ),
        ({"top.v": top(""), "old/top.v": top("")}, ["core/top.v:1", "core/old/top.v:1"]),
        ({"top.v": top(""), "top.vhd": "entity lc74787 is end;"}, ["core/top.v", "core/top.vhd"]),
        ({"top.v": top("logic a;\nwire;")}, ["core/top.v:3:"]),
        ({"top.v": top("wire byte;\nwire;")}, ["core/top.v:3:"]),
        (
            {
                "top.v": top(
                    "`define COUNTER reg [8:0] n = 0;\nreg [8:0] o; assign CVOUT = o;\n"
                    "always @(posedge CLK) begin `COUNTER n = n + 1; o <= n; end"
                )
            },
            ["core/top.v:4:", "declare it outside the always block"],
        ),
    ],
    ids=["twins", "twin tops", "two languages", "newer typo", "older typo", "value in a macro"],
)
def test_a_refusal_names_the_places(build, files, causes):
    said = build(files, status=2)
    assert all(cause in said for cause in causes), said


def test_assertions_are_on_from_the_end_of_power_on(osdsim, vector, build):
    body = """always @(posedge CLK) assert (MUTE_N);
        reg [7:0] hot; reg [8:0] o; assign CVOUT = o;
        always @(posedge CLK) if (POR) hot <= 1;
        always_comb unique case (hot) 1: o = 13; 2: o = 0; endcase"""
    build({"top.sv": top(body)})
    flags = ("--dut=a.so", "--tolerant")
    osdsim("run", vector(THIRTEEN), *flags)
    said = osdsim("run", vector("pin MUTE 0\n" + THIRTEEN), *flags, status=1).stdout
    assert "assertion failed (core/top.sv:2)" in said


def test_an_assertion_in_an_initial_block_counts(osdsim, vector, build):
    build({"top.sv": top("assign CVOUT = 13; parameter N = 3; initial assert (N > 4);")})
    assert (
        "top.sv:2" in osdsim("run", vector(THIRTEEN), "--dut=a.so", "--tolerant", status=1).stdout
    )


def test_warnings_that_matter_are_shown_on_every_run(build):
    files = {"top.v": top("reg [8:0] o; always @* o <= CVIN;\nassign CVOUT = o, misspelt = 1;")}
    said = build(files)
    assert [line.split(":")[1:3] for line in sorted(said.splitlines())] == [
        [" core/top.v", "2"],
        [" core/top.v", "3"],
    ]
    assert "COMBDLY" in said and "misspelt" in said
    assert build(files) == said
