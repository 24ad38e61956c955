// Gives the harness an osd_core made of chip tops, as RTL or as netlists. WITH_LC74794 and its
// like say which are there. A pin that a chip lacks rests where the model leaves it.
`default_nettype none

module osd_core (
`include "ports.vh"
);
  // {SDA_PULL, DOUT_OE, DOUT, DAV, OSC_ON, CVCR_ON, HFTONOUT, SEPOUT, SYNCJDG, BLK, CHA, PASS, LEVEL, CVOUT}
  wire [24:0] of_94, of_76, of_87;

  assign {font_code_o, font_row_o} = 13'd0;
  assign {sda_pull_o, dout_oe_o, dout_o, dav_no, osc_on_o, cvcr_on_o, hftonout_o, sepout_o, syncjdg_o,
          blk_o, cha_o, pass_o, level_o, cvout_o} = chip_i == 2'd0 ? of_94 : chip_i == 2'd1 ? of_76 : of_87;

`ifdef WITH_LC74794
  assign {of_94[24], of_94[18]} = 2'b00;
  lc74794 lc74794 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS1_N(cs_ni), .SCLK1(sclk_i), .SIN1(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .SEPIN(sepin_i), .CS2_N(cs2_ni), .SCLK2(sclk2_i),
      .CVOUT(of_94[8:0]), .LEVEL(of_94[12:9]), .PASS(of_94[13]), .CHA(of_94[14]), .BLK(of_94[15]),
      .SYNCJDG(of_94[16]), .SEPOUT(of_94[17]), .CVCR_ON(of_94[19]), .OSC_ON(of_94[20]),
      .DAV_N(of_94[21]), .DOUT(of_94[22]), .DOUT_OE(of_94[23])
  );
`endif

`ifdef WITH_LC74776
  assign {of_76[23:22], of_76[18]} = 3'b010;
  lc74776 lc74776 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS_N(cs_ni), .SCLK(sclk_i), .SIN(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .SCL(scl_i), .SDA(sda_i),
      .CVOUT(of_76[8:0]), .LEVEL(of_76[12:9]), .PASS(of_76[13]), .CHA(of_76[14]), .BLK(of_76[15]),
      .SYNCJDG(of_76[16]), .SEPOUT(of_76[17]), .CVCR_ON(of_76[19]), .OSC_ON(of_76[20]),
      .DAV_N(of_76[21]), .SDA_PULL(of_76[24])
  );
`endif

`ifdef WITH_LC74787
  assign {of_87[24:21], of_87[19]} = 5'b00110;
  lc74787 lc74787 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS_N(cs_ni), .SCLK(sclk_i), .SIN(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .CTRL2(ctrl2_i), .SEPIN(sepin_i), .SYNIN(synin_i),
      .CVOUT(of_87[8:0]), .LEVEL(of_87[12:9]), .PASS(of_87[13]), .CHA(of_87[14]), .BLK(of_87[15]),
      .SYNCJDG(of_87[16]), .SEPOUT(of_87[17]), .HFTONOUT(of_87[18]), .OSC_ON(of_87[20])
  );
`endif
endmodule

`default_nettype wire
