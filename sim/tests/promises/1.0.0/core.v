// A core of the user's own: release 1.0.0's ports, and nothing of ours. It shows its options on
// CVOUT while MUTE is low, and otherwise passes CVIN.
module osd_core (
    input clk_i, por_i, blue2_i, synin_logic_i,
    input [1:0] chip_i, sync_level_i,
    input [10:0] dot_step_i,
    input [7:0] h_trim_i, cvin_i,
    input [12:0] guess_i,
    input [11:0] font_dots_i,
    input rst_ni, cs_ni, sclk_i, sin_i, mute_ni, ctrl2_i, sepin_i, synin_i, cs2_ni, sclk2_i, scl_i, sda_i,
    output [7:0] font_code_o,
    output [4:0] font_row_o,
    output reg [8:0] cvout_o,
    output [3:0] level_o,
    output pass_o, cha_o, blk_o, hftonout_o, cvcr_on_o, syncjdg_o, sepout_o, osc_on_o,
    output dout_o, dout_oe_o, dav_no, sda_pull_o
);
  always @(posedge clk_i) cvout_o <= mute_ni ? cvin_i : h_trim_i;
  assign {cha_o, blk_o} = {guess_i == 13'h1001, dot_step_i == 11'd1517};
  assign {syncjdg_o, sepout_o, osc_on_o} = {chip_i == 2'd2, sync_level_i == 2'd1, blue2_i && synin_logic_i};
  assign {font_code_o, font_row_o, level_o, pass_o, hftonout_o, cvcr_on_o} = 0;
  assign {dout_o, dout_oe_o, dav_no, sda_pull_o} = 4'b1010;
endmodule
