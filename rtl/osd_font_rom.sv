// The character ROM, at row x GLYPHS + code. Bit 11 is the leftmost dot.
`default_nettype none

module osd_font_rom #(
    parameter int GLYPHS = 256,
    parameter FONT = ""  // a ROM file, in place of the default font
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

  genvar code;
  generate
    if (FONT == "") begin : gen_default
      for (code = 0; code < GLYPHS; code++) begin : gen_glyph
        localparam logic [18*12-1:0] DOTS = osd_font_pkg::DEFAULT[18*12*(255-code)+:18*12];
        initial for (int row = 0; row < 18; row++) rom[row*GLYPHS+code] = DOTS[12*(17-row)+:12];
      end
    end else begin : gen_file
      initial $readmemh(FONT, rom);
    end
  endgenerate

  always_ff @(posedge clk_i) dots_o <= rom[{row_i, code_i[CODE_BITS-1:0]}];
endmodule

`default_nettype wire
