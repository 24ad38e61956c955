// A user's core, with pins alone. It stands in for an independent design: our core inside, with its
// picture three clocks later, and borders without corners.
// scripts/conformance/example/assemble gathers the files.
`default_nettype none

module osd_core (
    input  wire         clk_i,
    input  wire         por_i,
    input  wire [  1:0] chip_i,
    input  wire [  1:0] sync_level_i,
    input  wire         blue2_i,
    input  wire         synin_logic_i,
    input  wire [ 10:0] dot_step_i,
    input  wire [  7:0] h_trim_i,
    input  wire [ 63:0] options_i,
    output wire [  7:0] font_code_o,
    output wire [  4:0] font_row_o,
    input  wire [ 11:0] font_dots_i,
    input  wire         rst_ni,
    input  wire         cs_ni,
    input  wire         sclk_i,
    input  wire         sin_i,
    input  wire         mute_ni,
    input  wire         ctrl2_i,
    input  wire [  7:0] cvin_i,
    output wire [  8:0] cvout_o,
    output wire [  3:0] level_o,
    output wire         pass_o,
    output wire         cha_o,
    output wire         blk_o,
    output wire         hftonout_o,
    output wire         cvcr_on_o,
    input  wire         sepin_i,
    input  wire         synin_i,
    output wire         syncjdg_o,
    output wire         sepout_o,
    output wire         osc_on_o,
    input  wire         cs2_ni,
    input  wire         sclk2_i,
    output wire         dout_o,
    output wire         dout_oe_o,
    output wire         dav_no,
    input  wire         scl_i,
    input  wire         sda_i,
    output wire         sda_pull_o
);
  localparam logic [63:0] OWN_GUESSES = 64'd1 << osd_pkg::FOUR_NEIGHBOURS;

  wire  [15:0] picture;
  logic [47:0] late_q;

  always_ff @(posedge clk_i) late_q <= {late_q[31:0], picture};
  assign {blk_o, cha_o, pass_o, level_o, cvout_o} = late_q[47:32];

  inner_core core (
      .*, .options_i(options_i | OWN_GUESSES),
      .cvout_o(picture[8:0]), .level_o(picture[12:9]), .pass_o(picture[13]), .cha_o(picture[14]),
      .blk_o(picture[15]),
      .inner_registers_o(), .inner_probe_o(), .inner_address_i(9'd0), .inner_cell_o()
  );
endmodule

`default_nettype wire
