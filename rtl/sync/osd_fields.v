// Finds the input's fields: where each begins, which of the two it is, and how long.
`default_nettype none

module osd_fields (
    input  wire         clk_i,
    input  wire         rst_i,
    // Settings
    input  wire         vnpsel_i,
    input  wire         vspsel_i,
    input  wire         mskers_i,
    input  wire         msksel_i,
    input  wire         ctl3_i,
    input  wire         framed_i,         // each edge of sepin_i begins a field
    // Sync
    input  wire         sepin_i,          // high while asserted
    input  wire         was_low_i,
    input  wire  [ 8:0] run_i,
    input  wire  [10:0] hpos_i,
    input  wire         wrap_i,
    input  wire         steady_i,
    // Fields
    output logic        vlow_o,           // separated field sync
    output logic [ 8:0] vline_o,
    output logic        second_o,
    output logic        is_625_o,
    output logic        line_strobe_o,
    output logic        field_strobe_o,
    output logic        origin_strobe_o
);
  localparam logic [8:0] SHORT_DETECTION = 9'd240, LONG_DETECTION = 9'd480;  // clocks: 8.9, 17.8 us
  localparam logic [8:0] SHORT_MASK = 9'd3, LONG_MASK = 9'd20;  // lines
  // A field's lines: those that tell its standard, where 625 begins, and where the count stops.
  localparam logic [8:0] FEWEST_LINES = 9'd224, TOO_MANY_LINES = 9'd352, FEWEST_625 = 9'd288;
  localparam logic [8:0] LINES_LOST = 9'd511;
  // The second field's sync is detected around the middle of a line.
  localparam logic [10:0] MID_LINE_FROM = 11'd640, MID_LINE_TO = 11'd1536;

  logic was_v_q, armed_q;

  wire v = ctl3_i ? sepin_i : vlow_o;
  wire unmasked = mskers_i || (msksel_i ? vline_o >= LONG_MASK : vline_o >= SHORT_MASK);

  always_ff @(posedge clk_i) begin
    line_strobe_o <= wrap_i;
    field_strobe_o <= 1'b0;
    origin_strobe_o <= 1'b0;
    if (wrap_i && vline_o != LINES_LOST) vline_o <= vline_o + 9'd1;

    if (v != was_v_q) begin
      if (!v) begin
        origin_strobe_o <= armed_q && vnpsel_i && !ctl3_i;
        armed_q <= 1'b0;
      end
      if ((v || framed_i) && unmasked) begin
        field_strobe_o <= 1'b1;
        origin_strobe_o <= !vnpsel_i || ctl3_i;
        armed_q <= 1'b1;
        vline_o <= 9'd0;
        second_o <= framed_i ? !v : hpos_i >= MID_LINE_FROM && hpos_i < MID_LINE_TO;
        if (vline_o >= FEWEST_LINES && vline_o < TOO_MANY_LINES) is_625_o <= vline_o >= FEWEST_625;
      end
    end
    was_v_q <= v;
    // So long a pulse in a line that had its line sync is a dropout.
    if (run_i == (vspsel_i ? LONG_DETECTION : SHORT_DETECTION))
      vlow_o <= was_low_i && (vlow_o || !steady_i || mskers_i);

    if (rst_i) begin
      {vlow_o, was_v_q, armed_q, second_o, is_625_o} <= 5'd0;
      {line_strobe_o, field_strobe_o, origin_strobe_o} <= 3'd0;
      vline_o <= LINES_LOST;
    end
  end
endmodule

`default_nettype wire
