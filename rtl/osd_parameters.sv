// Checks the numbers that a chip top is given, and turns them into the core's options.
`default_nettype none

module osd_parameters #(
    parameter int SYNC_LEVEL = 0,
    parameter int BLUE = 1,
    parameter int SYNIN_LOGIC = 0,
    parameter int DOT_KHZ = 6750,
    parameter int H_TRIM = 0,
    parameter int V_TRIM = 0,
    parameter logic [63:0] SWITCHES = '0  // the options of one bit, each in its place
) (
    output wire [ 1:0] sync_level_o,
    output wire        blue2_o,
    output wire [10:0] dot_step_o,
    output wire [ 7:0] h_trim_o,
    output wire [63:0] options_o
);
  // These modules do not exist. Every tool stops at one and names it, but not every tool has $error.
  generate
    if (SYNC_LEVEL < 0 || SYNC_LEVEL > 2) begin : gen_bad_sync_level
      SYNC_LEVEL_must_be_0_to_2 stop ();
    end
    if (BLUE < 1 || BLUE > 2) begin : gen_bad_blue
      BLUE_must_be_1_or_2 stop ();
    end
    if (DOT_KHZ < 5000 || DOT_KHZ > 10000) begin : gen_bad_dot_khz
      DOT_KHZ_must_be_5000_to_10000 stop ();
    end
    if (H_TRIM < 0 || H_TRIM > 255) begin : gen_bad_h_trim
      H_TRIM_must_be_0_to_255 stop ();
    end
    if (V_TRIM < -32 || V_TRIM > 31) begin : gen_bad_v_trim
      V_TRIM_must_be_minus_32_to_31 stop ();
    end
    if (&SWITCHES || SYNIN_LOGIC < 0 || SYNIN_LOGIC > 1) begin : gen_bad_switch
      a_switch_must_be_0_or_1 stop ();
    end
  endgenerate

  assign sync_level_o = 2'(SYNC_LEVEL);
  assign blue2_o = BLUE == 2;
  assign dot_step_o = 11'((DOT_KHZ * 4096 + 13500) / 27000);  // 4096ths of the clock, rounded
  assign h_trim_o = 8'(H_TRIM);
  assign options_o = SWITCHES | {58'd0, 6'(V_TRIM)} << osd_pkg::V_TRIM;
endmodule

`default_nettype wire
