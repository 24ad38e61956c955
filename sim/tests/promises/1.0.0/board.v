// A design of the user's around our core and chip tops, with every port and parameter of release
// 1.0.0, by name and by position. It mutes each one, and prints its pedestal in millivolts.
module board;
  logic clk = 0, por = 1;
  wire [8:0] cvout[8];

  osd_core named_core (.clk_i(clk), .por_i(por), .chip_i(osd_pkg::LC74787), .sync_level_i(2'd1),
      .blue2_i(1'b1), .synin_logic_i(1'b1), .dot_step_i(11'd1024), .h_trim_i(8'd0), .guess_i(13'd1 <<
      osd_pkg::EGL_SWAP), .font_code_o(), .font_row_o(), .font_dots_i(12'd0), .rst_ni(1'b1), .cs_ni(1'b1),
      .sclk_i(1'b1), .sin_i(1'b1), .mute_ni(1'b0), .ctrl2_i(1'b1), .cvin_i(8'd0), .cvout_o(cvout[0]),
      .level_o(), .pass_o(), .cha_o(), .blk_o(), .hftonout_o(), .cvcr_on_o(), .sepin_i(1'b1), .synin_i(1'b1),
      .syncjdg_o(), .sepout_o(), .osc_on_o(), .cs2_ni(1'b1), .sclk2_i(1'b1), .dout_o(), .dout_oe_o(),
      .dav_no(), .scl_i(1'b1), .sda_i(1'b1), .sda_pull_o(), .obs_registers_o(), .obs_probe_o(),
      .obs_address_i(9'd0), .obs_cell_o());
  osd_core listed_core (clk, por, osd_pkg::LC74787, 2'd1, 1'b1, 1'b1, 11'd1024, 8'd0, 13'd1 <<
      osd_pkg::EGL_SWAP, , , 12'd0, 1'b1, 1'b1, 1'b1, 1'b1, 1'b0, 1'b1, 8'd0, cvout[1], , , , , , , 1'b1,
      1'b1, , , , 1'b1, 1'b1, , , , 1'b1, 1'b1, , , , 9'd0, );

  lc74794 #(.FONT("rtl/font/default128.hex"), .SYNC_LEVEL(1), .DOT_KHZ(6750), .H_TRIM(0), .NO_ROW_WRAP(0),
      .RESET_ERASES(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0), .FOUR_NEIGHBOURS(0), .OTHER_FALLBACK(0),
      .BLACK_BACKGROUND(0), .EGL_SWAP(0), .NO_HLFINT(0), .COLOUR_FILL(0), .DAV_AT_END(0), .PREFER_VPS(0))
      named_lc74794 (.CLK(clk), .POR(por), .RST_N(1'b1), .CS1_N(1'b1), .SCLK1(1'b1), .SIN1(1'b1),
      .MUTE_N(1'b0), .CVIN(8'd0), .CVOUT(cvout[2]), .LEVEL(), .PASS(), .CHA(), .BLK(), .CVCR_ON(),
      .SEPIN(1'b1), .SEPOUT(), .SYNCJDG(), .OSC_ON(), .CS2_N(1'b1), .SCLK2(1'b1), .DOUT(), .DOUT_OE(),
      .DAV_N());
  lc74794 #("rtl/font/default128.hex", 1, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74794 (clk,
      por, 1'b1, 1'b1, 1'b1, 1'b1, 1'b0, 8'd0, cvout[3], , , , , , 1'b1, , , , 1'b1, 1'b1, , , );

  lc74776 #(.FONT("rtl/font/default.hex"), .SYNC_LEVEL(1), .BLUE(1), .DOT_KHZ(6750), .H_TRIM(0),
      .NO_ROW_WRAP(0), .RESET_ERASES(0), .PRINTED_COMMAND1(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0),
      .FOUR_NEIGHBOURS(0), .BLACK_BACKGROUND(0), .EGL_SWAP(0), .NO_HLFINT(0), .COLOUR_FILL(0), .DAV_AT_END(0),
      .PREFER_VPS(0)) named_lc74776 (.CLK(clk), .POR(por), .RST_N(1'b1), .CS_N(1'b1), .SCLK(1'b1), .SIN(1'b1),
      .MUTE_N(1'b0), .CVIN(8'd0), .CVOUT(cvout[4]), .LEVEL(), .PASS(), .CHA(), .BLK(), .CVCR_ON(), .SEPOUT(),
      .SYNCJDG(), .OSC_ON(), .SCL(1'b1), .SDA(1'b1), .SDA_PULL(), .DAV_N());
  lc74776 #("rtl/font/default.hex", 1, 1, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74776 (clk,
      por, 1'b1, 1'b1, 1'b1, 1'b1, 1'b0, 8'd0, cvout[5], , , , , , , , , 1'b1, 1'b1, , );

  lc74787 #(.FONT("rtl/font/default.hex"), .SYNC_LEVEL(1), .BLUE(1), .SYNIN_LOGIC(0), .DOT_KHZ(6750),
      .H_TRIM(0), .NO_ROW_WRAP(0), .RESET_ERASES(0), .LONG_FIELD(0), .SIZE_TO_LAST_ROW(0),
      .FOUR_NEIGHBOURS(0), .BLACK_BACKGROUND(0), .EGL_SWAP(0), .COLOUR_FILL(0)) named_lc74787 (.CLK(clk),
      .POR(por), .RST_N(1'b1), .CS_N(1'b1), .SCLK(1'b1), .SIN(1'b1), .MUTE_N(1'b0), .CTRL2(1'b1), .CVIN(8'd0),
      .CVOUT(cvout[6]), .LEVEL(), .PASS(), .CHA(), .BLK(), .HFTONOUT(), .SYNIN(1'b1), .SEPIN(1'b1), .SEPOUT(),
      .SYNCJDG(), .OSC_ON());
  lc74787 #("rtl/font/default.hex", 1, 1, 0, 6750, 0, 0, 0, 0, 0, 0, 0, 0, 0) listed_lc74787 (clk, por, 1'b1,
      1'b1, 1'b1, 1'b1, 1'b0, 1'b1, 8'd0, cvout[7], , , , , , 1'b1, 1'b1, , , );

  initial begin
    repeat (8) #1 clk = !clk;
    #1 por = 0;
    repeat (20) #1 clk = !clk;
    for (int n = 0; n < 8; n++) $display("%0d", 12 * cvout[n]);
  end
endmodule
