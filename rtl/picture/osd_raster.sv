// The display's position: free-running on internal sync, or following the input's strobes.
`default_nettype none

module osd_raster (
    input  wire         clk_i,
    input  wire         rst_i,
    // Settings
    input  wire         int_i,
    input  wire         hlfint_i,
    input  wire         non_i,
    input  wire         set_625_i,
    input  wire         long_field_i,
    // Input
    input  wire         present_i,
    input  wire         in_625_i,
    input  wire         in_second_i,
    input  wire  [ 1:0] in_lag_i,
    input  wire         line_strobe_i,
    input  wire         field_strobe_i,
    input  wire         origin_strobe_i,
    // Format
    output logic        internal_o,
    output wire         is_625_o,
    output wire  [ 1:0] extra_halves_o,  // over 524 or 624 half lines a field
    // Position
    output logic [10:0] h_o,
    output logic [ 9:0] half_o,
    output logic [ 9:0] line_o,
    output wire         line_end_o,
    output wire         origin_o,
    output wire  [ 1:0] lag_o,           // lines by which it comes late
    output logic        inverted_o,      // PAL's V switch
    output logic        second_o,
    output wire  [ 5:4] fields_o          // the field count's bits for blinking
);
  localparam logic [10:0] LAST_625 = osd_pkg::LINE_CLOCKS_625 - 11'd1, MIDDLE_625 = LAST_625 >> 1;
  localparam logic [10:0] LAST_525 = osd_pkg::LINE_CLOCKS_525 - 11'd1, MIDDLE_525 = LAST_525 >> 1;
  localparam logic [9:0] LAST_HALF_625 = osd_pkg::FIELD_HALVES_625 - 10'd1;
  localparam logic [9:0] LAST_HALF_525 = osd_pkg::FIELD_HALVES_525 - 10'd1;

  logic [5:0] fields_q;

  assign fields_o = fields_q[5:4];
  assign is_625_o = internal_o ? set_625_i : in_625_i;
  assign extra_halves_o = !internal_o ? 2'd0 : !non_i ? 2'd1 : long_field_i ? 2'd2 : 2'd0;

  function automatic logic last_half(input logic [9:0] half, input logic is_625,
                                     input logic [1:0] extra);
    case (extra)
      2'd0:    last_half = is_625 ? half >= LAST_HALF_625 : half >= LAST_HALF_525;
      2'd1:    last_half = is_625 ? half >= LAST_HALF_625 + 10'd1 : half >= LAST_HALF_525 + 10'd1;
      default: last_half = is_625 ? half >= LAST_HALF_625 + 10'd2 : half >= LAST_HALF_525 + 10'd2;
    endcase
  endfunction

  assign line_end_o = !internal_o ? line_strobe_i : set_625_i ? h_o >= LAST_625 : h_o >= LAST_525;
  wire middle = is_625_o ? h_o == MIDDLE_625 : h_o == MIDDLE_525;
  wire field_end = !internal_o ? field_strobe_i :
      (line_end_o || (middle && !non_i)) && last_half(half_o, set_625_i, extra_halves_o);
  assign origin_o = internal_o ? field_end : origin_strobe_i;
  wire internal_d = int_i || (hlfint_i && !present_i);
  assign lag_o = internal_o ? 2'd0 : in_lag_i;

  always_ff @(posedge clk_i) begin
    // The counters stop when full, as they are without an input.
    if (h_o != '1) h_o <= h_o + 11'd1;
    if ((line_end_o || middle) && half_o != '1) half_o <= half_o + 10'd1;
    if (line_end_o) begin
      h_o <= 11'd0;
      inverted_o <= !inverted_o;
      if (line_o != '1) line_o <= line_o + 10'd1;
    end
    if (field_end) begin
      half_o   <= {7'd0, lag_o, 1'b0};
      second_o <= internal_o ? !line_end_o : in_second_i;
      fields_q <= fields_q + 6'd1;
    end
    if (origin_o) line_o <= {8'd0, lag_o};

    // With no input to stay in step with, begin a field at once.
    if (int_i && !internal_o && !present_i) begin
      h_o <= 11'd0;
      half_o <= set_625_i ? LAST_HALF_625 : LAST_HALF_525;
      inverted_o <= 1'b1;
    end
    // Back on the input, a full count blanks the picture until its next field.
    if (internal_o && !internal_d) begin
      h_o <= 11'd0;
      half_o <= '1;
    end
    internal_o <= internal_d;

    if (rst_i) begin
      {internal_o, inverted_o, second_o} <= 3'd0;
      h_o <= 11'd0;
      half_o <= '1;
      line_o <= '1;
      fields_q <= 6'd0;
    end
  end
endmodule

`default_nettype wire
