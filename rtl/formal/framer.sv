// The slicer's framer is in one stage of a line at a time, and leaves the filter time to fill.
// design: slicer_framer
// checks: slicer_framer
// expose: warming_q age_q
// depth: 4
`default_nettype none

module property_top (
    input wire clk,
    input wire rst
);
  wire warming;
  wire [8:0] age;

  slicer_framer framer (.clk_i(clk), .rst_i(rst), .warming_q(warming), .age_q(age));

  logic powered = 1'b0;
  always_ff @(posedge clk) powered <= 1'b1;

  // The property is the module's own assertions. This makes them inductive.
  always @* begin
    if (!powered) assume (rst);
    else if (warming) assert (age <= 15);
  end
endmodule
