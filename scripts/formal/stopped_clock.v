// Yosys's map for prove-gate. A clock net then says whether its flip-flops would be clocked.
module \$dlatch (EN, D, Q);
  parameter WIDTH = 1, EN_POLARITY = 1;
  input EN;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  assign Q = D;  // the gate's latch is open just before each rising edge
endmodule

// Behind the gate every flip-flop runs, as on an FPGA, and must have nothing to do on a clock that
// the gate would stop. What the others hold is arbitrary.
module \$dff (CLK, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, _TECHMAP_CONSTMSK_CLK_ = 0;
  input CLK;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  if (_TECHMAP_CONSTMSK_CLK_) begin
    \$anyseq #(.WIDTH(WIDTH)) free (.Y(Q));
  end else begin
    \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(D), .Q(Q));
    \$assert holds (.EN(!CLK), .A(D == Q));
  end
endmodule
