// Separates sync from the samples, and finds the sync tip for the digital clamp.
`default_nettype none

module osd_separator (
    input  wire        clk_i,
    input  wire        rst_i,
    // Video
    input  wire  [7:0] sample_i,
    input  wire        use_logic_i,   // take logic_sync_i instead
    input  wire        logic_sync_i,
    // Flywheel
    input  wire        line_begins_i,
    input  wire        porch_i,       // on the back porch
    input  wire        found_i,       // of a line that had a sync pulse
    input  wire        locked_i,
    // Sync
    output logic       low_o,
    output logic       was_low_o,
    output logic [8:0] run_o,         // clocks for which was_low_o has held
    output logic [7:0] floor_o
);
  // Codes above the tip. The search level suits a sync of half to 1.4 times the nominal 50 codes.
  localparam logic [5:0] SEARCH_GAP = 6'd14, LEAST_GAP = 6'd6, MOST_GAP = 6'd48;
  localparam logic [6:0] HYSTERESIS = 7'd4;
  localparam logic [8:0] PORCH_BAND = 9'd3;  // the gap rests while the porch is 3 to 5 over twice it
  // How far a line's lowest level lies from the floor before that creeps, climbs or drops to it.
  localparam logic signed [8:0] CREEP = 9'sd2, CLIMB = 9'sd8, DROP = 9'sd16;
  localparam logic [7:0] CLAMPED_TIP = 8'd12, CLAMPED_BLACK = 8'd64;  // where the board puts them

  logic [11:0] sum_q;
  logic [ 7:0] least_q;
  logic [ 5:0] gap_q;
  logic [8:0] low_porch_q, high_porch_q;

  wire [7:0] smooth = sum_q[11:4];
  wire [6:0] level = {1'b0, gap_q} + (low_o ? HYSTERESIS : 7'd0);

  function automatic logic [7:0] next_floor(input logic [7:0] floor, input logic [7:0] least);
    logic signed [8:0] rise;
    rise = {1'b0, least} - {1'b0, floor};
    // Up goes slowly, so that one line without sync does not lift the slicing level into the picture.
    if (!rise[8]) next_floor = rise >= CLIMB ? floor + 8'd4 : rise >= CREEP ? floor + 8'd1 : floor;
    else next_floor = rise <= -DROP ? least : rise <= -CREEP ? floor - 8'd1 : floor;
  endfunction

  always_ff @(posedge clk_i) begin
    sum_q <= sum_q + {4'd0, sample_i} - {4'd0, smooth};
    // Below floor + level, as the sign of one sum: that takes one carry chain, not two in a row.
    low_o <= use_logic_i ? logic_sync_i : 1'((10'(smooth) - 10'(level) - 10'(floor_o)) >> 9);
    was_low_o <= low_o;
    if (low_o != was_low_o) run_o <= 9'd1;
    else if (run_o != 9'd511) run_o <= run_o + 9'd1;

    if (line_begins_i) begin
      floor_o <= next_floor(floor_o, least_q);
      least_q <= 8'd255;
    end else if (smooth < least_q) begin
      least_q <= smooth;
    end

    // Summed ahead of the porch, to keep them off its path.
    low_porch_q  <= 9'(floor_o) + 9'({gap_q, 1'b0}) + PORCH_BAND;
    high_porch_q <= low_porch_q + PORCH_BAND;
    if (porch_i) begin
      if (!found_i) begin
        if (!locked_i) gap_q <= SEARCH_GAP;
      end else if (9'(smooth) >= high_porch_q) begin
        if (gap_q != MOST_GAP) gap_q <= gap_q + 6'd1;
      end else if (9'(smooth) < low_porch_q) begin
        if (gap_q != LEAST_GAP) gap_q <= gap_q - 6'd1;
      end
    end

    if (rst_i) begin
      sum_q <= {CLAMPED_BLACK, 4'd0};
      {low_o, was_low_o} <= 2'b00;
      run_o <= 9'd0;
      floor_o <= CLAMPED_TIP;
      least_q <= 8'd255;
      gap_q <= SEARCH_GAP;
    end
  end

`ifdef OSD_ASSERTIONS
  always_ff @(posedge clk_i) begin
    if (!rst_i && porch_i)
      floor_and_gap_stand_still_before_the_porch :
      assume (high_porch_q == 9'(floor_o) + 9'({gap_q, 1'b0}) + PORCH_BAND + PORCH_BAND);
  end
`endif
endmodule

`default_nettype wire
