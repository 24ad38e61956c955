// A design of the user's around our chip tops, with every port and parameter of release
// 1.0.0, by name and by position. It mutes each one, and prints its pedestal in millivolts.
module board;
  logic clk = 0, por = 1;
  wire [8:0] cvout[6];

  lc74794 #(.FONT("rtl/font/default128.hex"), .SYNC_LEVEL(1), .DOT_KHZ(6750), .H_TRIM(0), .NO_ROW_WRAP(0),
      .RESET_ERASES(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0), .FOUR_NEIGHBOURS(0), .OTHER_FALLBACK(0),
      .BLACK_BACKGROUND(0), .EGL_SWAP(0), .NO_HLFINT(0), .COLOUR_FILL(0), .DAV_AT_END(0), .PREFER_VPS(0))
      named_lc74794 (.CLK(clk), .POR(por), .RST_N(1'b1), .CS1_N(1'b1), .SCLK1(1'b1), .SIN1(1'b1),
      .MUTE_N(1'b0), .CVIN(8'd0), .CVOUT(cvout[0]), .LEVEL(), .PASS(), .CHA(), .BLK(), .CVCR_ON(),
      .SEPIN(1'b1), .SEPOUT(), .SYNCJDG(), .OSC_ON(), .CS2_N(1'b1), .SCLK2(1'b1), .DOUT(), .DOUT_OE(),
      .DAV_N());
  lc74794 #("rtl/font/default128.hex", 1, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74794 (clk,
      por, 1'b1, 1'b1, 1'b1, 1'b1, 1'b0, 8'd0, cvout[1], , , , , , 1'b1, , , , 1'b1, 1'b1, , , );

  lc74776 #(.FONT("rtl/font/default.hex"), .SYNC_LEVEL(1), .BLUE(1), .DOT_KHZ(6750), .H_TRIM(0),
      .NO_ROW_WRAP(0), .RESET_ERASES(0), .PRINTED_COMMAND1(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0),
      .FOUR_NEIGHBOURS(0), .BLACK_BACKGROUND(0), .EGL_SWAP(0), .NO_HLFINT(0), .COLOUR_FILL(0), .DAV_AT_END(0),
      .PREFER_VPS(0)) named_lc74776 (.CLK(clk), .POR(por), .RST_N(1'b1), .CS_N(1'b1), .SCLK(1'b1), .SIN(1'b1),
      .MUTE_N(1'b0), .CVIN(8'd0), .CVOUT(cvout[2]), .LEVEL(), .PASS(), .CHA(), .BLK(), .CVCR_ON(), .SEPOUT(),
      .SYNCJDG(), .OSC_ON(), .SCL(1'b1), .SDA(1'b1), .SDA_PULL(), .DAV_N());
  lc74776 #("rtl/font/default.hex", 1, 1, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74776 (clk,
      por, 1'b1, 1'b1, 1'b1, 1'b1, 1'b0, 8'd0, cvout[3], , , , , , , , , 1'b1, 1'b1, , );

  lc74787 #(.FONT("rtl/font/default.hex"), .SYNC_LEVEL(1), .BLUE(1), .SYNIN_LOGIC(0), .DOT_KHZ(6750),
      .H_TRIM(0), .NO_ROW_WRAP(0), .RESET_ERASES(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0),
      .FOUR_NEIGHBOURS(0), .BLACK_BACKGROUND(0), .EGL_SWAP(0), .COLOUR_FILL(0)) named_lc74787 (.CLK(clk),
      .POR(por), .RST_N(1'b1), .CS_N(1'b1), .SCLK(1'b1), .SIN(1'b1), .MUTE_N(1'b0), .CTRL2(1'b1), .CVIN(8'd0),
      .CVOUT(cvout[4]), .LEVEL(), .PASS(), .CHA(), .BLK(), .HFTONOUT(), .SYNIN(1'b1), .SEPIN(1'b1), .SEPOUT(),
      .SYNCJDG(), .OSC_ON());
  lc74787 #("rtl/font/default.hex", 1, 1, 0, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74787 (clk, por, 1'b1,
      1'b1, 1'b1, 1'b1, 1'b0, 1'b1, 8'd0, cvout[5], , , , , , 1'b1, 1'b1, , , );

  initial begin
    repeat (8) #1 clk = !clk;
    #1 por = 0;
    repeat (20) #1 clk = !clk;
    for (int n = 0; n < 6; n++) $display("%0d", 12 * cvout[n]);
  end
endmodule
