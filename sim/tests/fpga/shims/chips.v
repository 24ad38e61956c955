// Gives the harness an osd_core made of chip tops, as RTL or as netlists. WITH_LC74794 and its
// like say which are there. A pin that a chip lacks rests where the model leaves it.
`default_nettype none

module osd_core (
`include "ports.vh"
);
  // Each output, by chip.
  wire [8:0] cvout[4];
  wire [3:0] level[4];
  wire [3:0] pass, cha, blk, syncjdg, sepout, hftonout, cvcr_on, osc_on, dav_n, dout, dout_oe, sda_pull;

  assign {font_code_o, font_row_o} = 13'd0;
  assign cvout_o = cvout[chip_i];
  assign level_o = level[chip_i];
  assign pass_o = pass[chip_i];
  assign cha_o = cha[chip_i];
  assign blk_o = blk[chip_i];
  assign syncjdg_o = syncjdg[chip_i];
  assign sepout_o = sepout[chip_i];
  assign hftonout_o = hftonout[chip_i];
  assign cvcr_on_o = cvcr_on[chip_i];
  assign osc_on_o = osc_on[chip_i];
  assign dav_no = dav_n[chip_i];
  assign dout_o = dout[chip_i];
  assign dout_oe_o = dout_oe[chip_i];
  assign sda_pull_o = sda_pull[chip_i];

`ifdef WITH_LC74794
  assign {sda_pull[0], hftonout[0]} = 2'b00;
  lc74794 lc74794 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS1_N(cs_ni), .SCLK1(sclk_i), .SIN1(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .SEPIN(sepin_i), .CS2_N(cs2_ni), .SCLK2(sclk2_i),
      .CVOUT(cvout[0]), .LEVEL(level[0]), .PASS(pass[0]), .CHA(cha[0]), .BLK(blk[0]),
      .SYNCJDG(syncjdg[0]), .SEPOUT(sepout[0]), .CVCR_ON(cvcr_on[0]), .OSC_ON(osc_on[0]),
      .DAV_N(dav_n[0]), .DOUT(dout[0]), .DOUT_OE(dout_oe[0])
  );
`endif

`ifdef WITH_LC74776
  assign {dout_oe[1], dout[1], hftonout[1]} = 3'b010;
  lc74776 lc74776 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS_N(cs_ni), .SCLK(sclk_i), .SIN(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .SCL(scl_i), .SDA(sda_i),
      .CVOUT(cvout[1]), .LEVEL(level[1]), .PASS(pass[1]), .CHA(cha[1]), .BLK(blk[1]),
      .SYNCJDG(syncjdg[1]), .SEPOUT(sepout[1]), .CVCR_ON(cvcr_on[1]), .OSC_ON(osc_on[1]),
      .DAV_N(dav_n[1]), .SDA_PULL(sda_pull[1])
  );
`endif

`ifdef WITH_LC74787
  assign {sda_pull[2], dout_oe[2], dout[2], dav_n[2], cvcr_on[2]} = 5'b00110;
  lc74787 lc74787 (
      .CLK(clk_i), .POR(por_i), .RST_N(rst_ni), .CS_N(cs_ni), .SCLK(sclk_i), .SIN(sin_i),
      .MUTE_N(mute_ni), .CVIN(cvin_i), .CTRL2(ctrl2_i), .SEPIN(sepin_i), .SYNIN(synin_i),
      .CVOUT(cvout[2]), .LEVEL(level[2]), .PASS(pass[2]), .CHA(cha[2]), .BLK(blk[2]),
      .SYNCJDG(syncjdg[2]), .SEPOUT(sepout[2]), .HFTONOUT(hftonout[2]), .OSC_ON(osc_on[2])
  );
`endif
endmodule

`default_nettype wire
