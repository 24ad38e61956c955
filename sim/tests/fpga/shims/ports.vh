// The ports of osd_core, without the observation port.
input wire clk_i, por_i, blue2_i, synin_logic_i,
input wire [1:0] chip_i, sync_level_i,
input wire [10:0] dot_step_i,
input wire [7:0] h_trim_i, cvin_i,
input wire [63:0] options_i,
input wire [11:0] font_dots_i,
input wire rst_ni, cs_ni, sclk_i, sin_i, mute_ni, ctrl2_i, sepin_i, synin_i, cs2_ni, sclk2_i, scl_i, sda_i,
output wire [7:0] font_code_o,
output wire [4:0] font_row_o,
output wire [8:0] cvout_o,
output wire [3:0] level_o,
output wire pass_o, cha_o, blk_o, hftonout_o, cvcr_on_o, syncjdg_o, sepout_o, osc_on_o,
output wire dout_o, dout_oe_o, dav_no, sda_pull_o
