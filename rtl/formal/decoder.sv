// From any state at all, five clocks of CS high end the COMMAND1 lock, an unfinished byte and SYSRST.
// design: osd_core
// expose: serial.count_q serial_valid
// depth: 7
`default_nettype none

module property_top (
    input wire clk,
    input wire cs
);
  osd_pkg::regs_t regs;
  wire [2:0] bits;
  wire byte_waits;

  osd_core core (
      .clk_i(clk), .cs_ni(cs),
      .obs_registers_o(regs), .\serial.count_q (bits), .serial_valid(byte_waits)
  );

  logic [4:0] was_high = 5'd0;
  always_ff @(posedge clk) was_high <= {was_high[3:0], cs};

  always @* if (&was_high) assert (regs.COMMAND == 0 && bits == 0 && !byte_waits && !regs.SYSRST);
endmodule
