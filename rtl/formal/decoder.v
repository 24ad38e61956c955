// From any state at all, five clocks of CS high end the COMMAND1 lock, an unfinished byte and SYSRST.
// design: osd_core
// expose: commands.words_q serial.count_q serial_valid
// depth: 7
`default_nettype none

module property_top (
    input wire clk,
    input wire cs
);
  wire [319:0] words;
  wire [2:0] bits;
  wire byte_waits;

  osd_core core (
      .clk_i(clk), .cs_ni(cs),
      .\commands.words_q (words), .\serial.count_q (bits), .serial_valid(byte_waits)
  );

  logic [4:0] was_high = 5'd0;
  always_ff @(posedge clk) was_high <= {was_high[3:0], cs};

  wire [4:0] command = words[16+:5];
  wire sysrst = words[16*4+8];

  always @* if (&was_high) assert (command == 0 && bits == 0 && !byte_waits && !sysrst);
endmodule
