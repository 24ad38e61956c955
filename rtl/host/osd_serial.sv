// Gathers bytes from CS, SCLK and SIN, least significant bit first.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module osd_serial (
    input  wire        clk_i,
    input  wire        rst_i,
    // Pins
    input  wire        cs_i,
    input  wire        sclk_i,
    input  wire        sin_i,
    // Bytes
    output logic       valid_o,
    output logic [7:0] byte_o
);
  logic       was_sclk_q;
  logic [2:0] count_q;

  always_ff @(posedge clk_i) begin
    valid_o <= 1'b0;
    if (rst_i || cs_i) begin
      count_q <= 3'd0;
    end else if (sclk_i && !was_sclk_q) begin
      valid_o <= count_q == 3'd7;
      count_q <= count_q + 3'd1;
      byte_o  <= {sin_i, byte_o[7:1]};
    end
    was_sclk_q <= sclk_i;
  end
endmodule

`default_nettype wire
