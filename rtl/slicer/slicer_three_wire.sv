// The 3-wire read port. DOUT changes on falling edges of SCLK2: the update bit, then the result.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_three_wire (
    input  wire  clk_i,
    input  wire  rst_i,
    // Pins
    input  wire  cs2_i,
    input  wire  sclk2_i,
    output logic dout_o,
    output logic dout_oe_o,
    // Store
    output wire  start_o,
    output wire  next_o,
    input  wire  fresh_i,
    input  wire  bit_i
);
  logic sclk2_q;
  logic clocked_q;  // the update bit has had its clock

  wire fall = dout_oe_o && sclk2_q && !sclk2_i;

  assign start_o = !cs2_i && !dout_oe_o;
  assign next_o  = fall && clocked_q;

  always_ff @(posedge clk_i) begin
    sclk2_q <= sclk2_i;
    if (rst_i || cs2_i) begin
      {dout_oe_o, dout_o, clocked_q} <= 3'b010;
    end else if (start_o) begin
      {dout_oe_o, dout_o} <= {1'b1, !fresh_i};
    end else if (fall) begin
      clocked_q <= 1'b1;
      if (clocked_q) dout_o <= bit_i;
    end
  end
endmodule

`default_nettype wire
