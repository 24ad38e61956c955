// A Yosys technology map: a comparison with a constant becomes plain gates.
// Yosys would give each one a carry chain, a logic cell a bit, and the raster has dozens of them.
`default_nettype none

(* techmap_celltype = "$lt $le $gt $ge" *)
module compare_map #(
    parameter _TECHMAP_CELLTYPE_ = "",
    parameter A_SIGNED = 0, B_SIGNED = 0,
    parameter A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1,
    parameter _TECHMAP_CONSTMSK_A_ = 0, _TECHMAP_CONSTMSK_B_ = 0
) (
    input  wire [A_WIDTH-1:0] A,
    input  wire [B_WIDTH-1:0] B,
    output wire [Y_WIDTH-1:0] Y
);
  localparam WIDTH = A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH;
  localparam GREATER = _TECHMAP_CELLTYPE_ == "$gt" || _TECHMAP_CELLTYPE_ == "$ge";

  wire _TECHMAP_FAIL_ = !(&_TECHMAP_CONSTMSK_A_ || &_TECHMAP_CONSTMSK_B_);

  // With its sign bit inverted, a signed number sorts as an unsigned one.
  wire [WIDTH-1:0] sign = {1'b1, {WIDTH{1'b0}}} >> 1;
  wire [WIDTH-1:0] a = A_SIGNED && B_SIGNED ? {{WIDTH{A[A_WIDTH-1]}}, A} ^ sign : A;
  wire [WIDTH-1:0] b = A_SIGNED && B_SIGNED ? {{WIDTH{B[B_WIDTH-1]}}, B} ^ sign : B;
  wire [WIDTH-1:0] lesser = GREATER ? b : a;
  wire [WIDTH-1:0] greater = GREATER ? a : b;
  wire [WIDTH:0] holds;  // bit N: the verdict on the N lowest bits

  genvar n;
  assign holds[0] = _TECHMAP_CELLTYPE_ == "$le" || _TECHMAP_CELLTYPE_ == "$ge";
  for (n = 0; n < WIDTH; n = n + 1) begin : gen_bit
    assign holds[n+1] = (~lesser[n] & greater[n]) | ((~lesser[n] | greater[n]) & holds[n]);
  end
  assign Y = holds[WIDTH];
endmodule

`default_nettype wire
