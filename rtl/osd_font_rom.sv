// The character ROM, at row x GLYPHS + code. Bit 11 is the leftmost dot.
`default_nettype none

module osd_font_rom #(
    parameter int GLYPHS = 256,
    parameter FONT = "rtl/font/default.hex"
) (
    input  wire         clk_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire  [ 7:0] code_i,  // a font of 128 glyphs has no use for bit 7
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire  [ 4:0] row_i,
    output logic [11:0] dots_o
);
  localparam int CODE_BITS = $clog2(GLYPHS);

  logic [11:0] rom[0:18*GLYPHS-1];

  initial $readmemh(FONT, rom);

  always_ff @(posedge clk_i) dots_o <= rom[{row_i, code_i[CODE_BITS-1:0]}];
endmodule

`default_nettype wire
