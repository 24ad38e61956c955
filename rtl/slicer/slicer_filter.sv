// The receive filter: a sum of four samples against noise. For teletext, whose bits are shorter,
// a sharpener in front restores the height of a lone bit. The gain is 1.5 with it and 2 without.
// Nothing needs a reset: the framer waits until the pipeline is full.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_filter (
    input  wire                clk_i,
    input  wire                run_i,
    input  wire                sharpen_i,
    input  wire         [ 7:0] sample_i,
    output logic signed [ 9:0] filtered_o
);
  logic [47:0] samples_q;  // the six before this one, newest in the low byte
  logic signed [11:0] sharp_q, sharp1_q;
  logic signed [12:0] pair_q, pair1_q, pair2_q;

  always_ff @(posedge clk_i) begin
    if (run_i) begin
      samples_q <= {samples_q[39:0], sample_i};
      sharp_q <= {1'b0, samples_q[23:16], 3'd0}
          - (sharpen_i ? 12'(sample_i) + 12'(samples_q[47:40]) : 12'd0);
      sharp1_q <= sharp_q;
      pair_q <= 13'(sharp_q) + 13'(sharp1_q);
      pair1_q <= pair_q;
      pair2_q <= pair1_q;
      filtered_o <= 10'((14'(pair_q) + 14'(pair2_q)) >>> 4);
    end
  end
endmodule

`default_nettype wire
