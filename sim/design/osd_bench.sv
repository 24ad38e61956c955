// Wraps a core for the harness: its font, its options, the I2C bus, and pins packed as in lc747xx.h.
// Define PINS_ONLY for a core without the observation port. With OSD_CHIP_TOP, the instance of a chip
// top that osdsim writes takes its place. OSD_VHDL is for a design that osdsim has translated.
`default_nettype none

// verilator tracing_off
module osd_bench (
    input  wire         clk_i,
    input  wire [ 31:0] pins_i,          // bit 31 is power-on reset
    output wire [ 31:0] pins_o,
    output wire [ 63:0] probe_o,
    output wire [319:0] registers_o,
    output wire [ 31:0] cell_o,          // its contents above its address
    // The load port has its own clock, so that a simulator evaluates what hangs on the options once.
    input  wire         load_clk_i,
    input  wire [ 12:0] load_address_i,
    input  wire [ 63:0] load_data_i
);
  localparam logic [12:0] MASK_OPTIONS = 13'd4608, OPTION_WORD = 13'd4609;  // after the font

  logic [11:0] font_q[0:8191];
  logic [11:0] font_dots_q;
  logic [24:0] mask_q;
  logic [63:0] options_q;
  logic [ 8:0] address_q;
  wire  [ 7:0] font_code;
  wire  [ 4:0] font_row;
  wire  [ 8:0] contents;
  wire  [10:0] unused_pins = pins_i[30:20];
  wire         sda = pins_i[19] && !pins_o[24];

`ifdef VERILATOR
  // Each change of clk_i makes a whole pulse, so that a clock takes one evaluation and not two.
  logic ticked_q = 1'b0;
  wire  pulse = clk_i != ticked_q;
  always_ff @(posedge pulse) ticked_q <= clk_i;
`ifdef OSD_VHDL
  // What a pin clocks or resets has happened by the edge, as under a test bench.
  logic clk = 1'b0;
  always_ff @(posedge pulse, posedge clk) clk <= !clk;
  logic started_q = 1'b0;  // until then, its registers take no edge
  always_ff @(posedge load_clk_i) started_q <= 1'b1;
`else
  wire clk = pulse;
`endif
  // Taken in with the options, so that what hangs on it is not evaluated on every clock.
  logic por;
  always_ff @(posedge load_clk_i) por <= pins_i[31];
`else
  wire clk = clk_i;
  wire por = pins_i[31];
`endif

  always_ff @(posedge load_clk_i) begin
    if (load_address_i == MASK_OPTIONS) mask_q <= load_data_i[24:0];
    else if (load_address_i == OPTION_WORD) options_q <= load_data_i;
    else font_q[load_address_i] <= load_data_i[11:0];
  end

  always_ff @(posedge clk) begin
    font_dots_q <= font_q[{font_row, font_code}];
    if (address_q[4:0] != 5'd23) address_q <= address_q + 9'd1;
    else address_q <= address_q[8:5] == 4'd11 ? 9'd0 : address_q + 9'd9;
    if (por) address_q <= 9'd0;
  end

  assign pins_o[31:25] = 7'd0;
  assign cell_o = {7'd0, contents, 7'd0, address_q};
`ifdef PINS_ONLY
  assign {probe_o, registers_o, contents} = 393'd0;
`endif

  // verilator tracing_on
`ifdef OSD_CHIP_TOP
  `include "osd_chip_top.vh"
`else
  osd_core core (
`ifndef PINS_ONLY
      .obs_registers_o(registers_o), .obs_probe_o(probe_o),
      .obs_address_i(address_q), .obs_cell_o(contents),
`endif
      .clk_i(clk), .por_i(por),
      .chip_i(mask_q[1:0]), .sync_level_i(mask_q[3:2]), .blue2_i(mask_q[4]),
      .synin_logic_i(mask_q[5]), .dot_step_i(mask_q[16:6]), .h_trim_i(mask_q[24:17]),
      .options_i(options_q),
      .font_code_o(font_code), .font_row_o(font_row), .font_dots_i(font_dots_q),
      .cvin_i(pins_i[7:0]), .rst_ni(pins_i[8]), .cs_ni(pins_i[9]), .sclk_i(pins_i[10]),
      .sin_i(pins_i[11]), .mute_ni(pins_i[12]), .sepin_i(pins_i[13]), .synin_i(pins_i[14]),
      .ctrl2_i(pins_i[15]), .cs2_ni(pins_i[16]), .sclk2_i(pins_i[17]), .scl_i(pins_i[18]),
      .sda_i(sda),
      .cvout_o(pins_o[8:0]), .level_o(pins_o[12:9]), .pass_o(pins_o[13]), .cha_o(pins_o[14]),
      .blk_o(pins_o[15]), .syncjdg_o(pins_o[16]), .sepout_o(pins_o[17]), .hftonout_o(pins_o[18]),
      .cvcr_on_o(pins_o[19]), .osc_on_o(pins_o[20]), .dav_no(pins_o[21]), .dout_o(pins_o[22]),
      .dout_oe_o(pins_o[23]), .sda_pull_o(pins_o[24])
  );
`endif
endmodule

`default_nettype wire
