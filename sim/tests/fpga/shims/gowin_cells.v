// Gowin's block RAMs, of which Yosys has no models. Only the modes that our netlists use are here.
// An address counts bytes of 9 bits from its bit 3 up. INIT is the 64 INIT_RAM parameters in one.

module SPX9 #(
    parameter BIT_WIDTH = 36, BLK_SEL = 0, READ_MODE = 0, RESET_MODE = "", WRITE_MODE = 0,
    parameter [18431:0] INIT = 0
) (
    input  wire         CLK, CE, OCE, RESET, WRE,
    input  wire  [ 2:0] BLKSEL,
    input  wire  [13:0] AD,
    input  wire  [35:0] DI,
    output logic [35:0] DO
);
  logic [BIT_WIDTH-1:0] words[18432/BIT_WIDTH];
  initial foreach (words[n]) words[n] = INIT[n*BIT_WIDTH+:BIT_WIDTH];

  always_ff @(posedge CLK) begin
    if (READ_MODE || WRE === 1'b1 || BLKSEL != BLK_SEL) $fatal(1, "SPX9 is only modelled as a ROM");
    if (CE) DO <= RESET ? '0 : words[AD>>$clog2(BIT_WIDTH/9*8)];
  end
endmodule

module DPX9B #(
    parameter BIT_WIDTH_0 = 9, BIT_WIDTH_1 = 9, BLK_SEL_0 = 0, BLK_SEL_1 = 0, RESET_MODE = "",
    parameter READ_MODE0 = 0, READ_MODE1 = 0, WRITE_MODE0 = 0, WRITE_MODE1 = 0,
    parameter [18431:0] INIT = 0
) (
    input  wire         CLKA, CLKB, CEA, CEB, OCEA, OCEB, RESETA, RESETB, WREA, WREB,
    input  wire  [ 2:0] BLKSELA, BLKSELB,
    input  wire  [13:0] ADA, ADB,
    input  wire  [17:0] DIA, DIB,
    output logic [17:0] DOA, DOB
);
  logic [8:0] words[2048];
  initial foreach (words[n]) words[n] = INIT[n*9+:9];
  initial if (BIT_WIDTH_0 != 9 || BIT_WIDTH_1 != 9 || READ_MODE1) $fatal(1, "DPX9B: no such model");

  // Port A writes, and port B reads.
  always_ff @(posedge CLKA) if (CEA && WREA) words[ADA[13:3]] <= DIA[8:0];
  always_ff @(posedge CLKB) if (CEB) DOB <= RESETB ? '0 : words[ADB[13:3]];
endmodule
