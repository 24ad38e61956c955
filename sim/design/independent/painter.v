// Chooses each sample's level, and makes its DAC code. A bent parabola serves as the sine.
`default_nettype none

module painter (
    input  wire        clk,
    input  wire        por,
    input  wire [ 7:0] cvin,
    input  wire        mute,
    // the raster
    input  wire        new_line,
    input  wire        pal,
    input  wire [31:0] subcarrier_step,
    input  wire        in_pulse,
    input  wire        in_burst,
    input  wire        in_picture,
    // the dot
    input  wire [ 3:0] row,
    input  wire        in_rows,
    input  wire        opaque,
    input  wire        reversed,
    input  wire        lit,
    input  wire        beside,
    input  wire        near,
    // registers
    input  wire [ 2:0] BLK,
    input  wire        DSPON,
    input  wire        INT,
    input  wire        BCL,
    input  wire        CB,
    input  wire [ 2:0] PH,
    input  wire        EGL,
    input  wire [ 6:0] line_a,           // LNA, LPA
    input  wire [ 8:0] line_b,           // LNBSEL, MOD2, LNB, LPB
    input  wire [ 8:0] line_c,           // LNCSEL, MOD3, LNC, LPC
    // pins
    output reg  [ 8:0] cvout,
    output reg  [ 3:0] level,
    output reg         pass,
    output reg         cha,
    output reg         blk,
    output wire        half_tone
);
  localparam [3:0] SYNC = 4'd0, PEDESTAL = 4'd1, BURST = 4'd2, COLOUR = 4'd3, BLUE = 4'd4,
      COLOUR_GREY = 4'd5, BLUE_GREY = 4'd6, BORDER0 = 4'd7, BORDER1 = 4'd8, CHARACTER = 4'd9,
      VIDEO = 4'd10;
  // For PH = 7 down to 0, in eighths of a turn from +U.
  localparam [23:0] ANGLES = {3'd1, 3'd3, 3'd5, 3'd7, 3'd0, 3'd2, 3'd4, 3'd6};
  localparam [8:0] TIP_TO_SYNC = 9'd56;  // CVIN's tip is at code 12

  function names_row(input [3:0] number);
    names_row = in_rows && DSPON && row + 4'd1 == (number > 4'd12 ? 4'd12 : number);
  endfunction

  wire on_a = names_row(line_a[6:3]), on_b = names_row(line_b[6:3]), on_c = names_row(line_c[6:3]);
  assign half_tone = in_picture && (on_a || on_b || on_c);
  wire [1:0] style = !INT || !reversed ? 2'd0 : on_b ? line_b[8:7] : on_c ? line_c[8:7] : 2'd0;
  wire in_ph = style[1];
  wire [2:0] hue = in_ph ? PH : on_a ? line_a[2:0] : on_b ? line_b[2:0] : on_c ? line_c[2:0] : PH;

  wire shown = DSPON && in_picture;
  wire white = shown && (lit ^ &style);
  wire border = shown && BLK[1:0] == 2'd2 && near && !reversed;
  wire filled = shown && BLK[1:0] == 2'd3 && (opaque || BLK[2]);

  reg [3:0] chosen;
  always @* begin
    if (mute) chosen = PEDESTAL;
    else if (white) chosen = CHARACTER;
    else if (border) chosen = EGL && beside ? BORDER1 : BORDER0;
    else if (filled && !(INT && BLK[2])) chosen = BORDER0;
    else if (!INT) chosen = VIDEO;
    else if (in_pulse) chosen = SYNC;
    else if (in_burst && !(BCL && CB)) chosen = BURST;
    else if (!in_picture) chosen = PEDESTAL;
    else if (hue == 3'd3) chosen = BCL ? BLUE_GREY : BLUE;
    else chosen = BCL ? COLOUR_GREY : COLOUR;
  end

  reg [31:0] subcarrier;
  reg [23:0] delayed;
  reg swung;  // a PAL line with V inverted
  wire [2:0] angle = in_burst ? (pal ? 3'd3 : 3'd4) : ANGLES[3*hue+:3];
  wire [7:0] turn = subcarrier[31:24] + {swung ? -angle : angle, 5'd0};
  wire [15:0] arch = {9'd0, turn[6:0]} * (16'd128 - {9'd0, turn[6:0]});  // 0 to 4096
  wire [25:0] bent = {10'd0, arch} * (26'd3174 + {10'd0, arch} * 26'd29 / 26'd128);  // to 2 ** 24
  wire unused_bits = |bent[11:0];

  function [8:0] wave(input [8:0] low, input [8:0] high);
    reg [21:0] swing;
    reg [12:0] unused_fraction;
    begin
      swing = {13'd0, high - low} * {8'd0, bent[25:12]};
      {wave, unused_fraction} = {1'b0, low + high + 9'd1, 12'd0} + (turn[7] ? -swing : swing);
    end
  endfunction

  always @(posedge clk) begin
    subcarrier <= por ? 32'd0 : subcarrier + subcarrier_step;
    swung <= !por && pal && (swung ^ new_line);
    delayed <= {delayed[15:0], cvin};
    level <= chosen;
    pass <= chosen == VIDEO;
    cha <= white;
    blk <= (white && BLK[1:0] != 2'd0) || border || filled;
    case (chosen)  // the datasheet's volts, in codes of 12 mV
      SYNC: cvout <= 9'd68;
      PEDESTAL: cvout <= 9'd120;
      BURST: cvout <= wave(9'd92, 9'd146);
      COLOUR: cvout <= wave(9'd108, 9'd204);
      BLUE: cvout <= wave(9'd100, 9'd174);
      COLOUR_GREY: cvout <= 9'd156;
      BLUE_GREY: cvout <= 9'd137;
      BORDER0: cvout <= 9'd127;
      BORDER1: cvout <= 9'd174;
      CHARACTER: cvout <= 9'd223;
      default: cvout <= {1'b0, delayed[23:16]} + TIP_TO_SYNC;
    endcase
  end
endmodule

`default_nettype wire
