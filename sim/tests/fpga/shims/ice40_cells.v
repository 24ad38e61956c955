// Stands in for the PLL, of which Yosys has no model. The bench gives its pad 27 MHz.
module no_pll #(
    parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0
) (
    input  wire PACKAGEPIN, RESETB, BYPASS,
    output wire PLLOUTGLOBAL, LOCK
);
  assign {PLLOUTGLOBAL, LOCK} = {PACKAGEPIN, RESETB && !BYPASS};
endmodule
