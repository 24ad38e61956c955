// The one place where a clock is derived: docs/core.md. For an FPGA it is a wire. With
// OSD_STOP_CLOCKS, the clock stops when busy_i has been low for eight clocks, which spares a
// simulator the work. So a module behind the gate must be at rest eight clocks after the last
// busy_o falls. `make formal` proves that each is.
`default_nettype none

module osd_clock_gate (
    input  wire clk_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire busy_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire clk_o
);
`ifdef OSD_STOP_CLOCKS
  logic [7:0] was_busy_q;
  logic open_q;

  always_ff @(posedge clk_o) was_busy_q <= {was_busy_q[6:0], busy_i};
  always_latch if (!clk_i) open_q = busy_i || was_busy_q != 8'd0;
  assign clk_o = clk_i && open_q;
`else
  assign clk_o = clk_i;
`endif
endmodule

`default_nettype wire
