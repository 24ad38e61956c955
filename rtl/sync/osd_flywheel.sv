// A second-order loop that follows the input's line sync: fast after a step, slow in noise.
`default_nettype none

module osd_flywheel (
    input  wire         clk_i,
    input  wire         rst_i,
    // Settings
    input  wire         logic_sync_i,  // sync comes without the filter's delay
    input  wire         mskers_i,
    input  wire         oths_i,
    // Sync
    input  wire         low_i,
    input  wire         was_low_i,
    input  wire  [ 8:0] run_i,
    input  wire         vlow_i,        // in field sync, where noise can cut a broad pulse short
    // Position
    output logic [10:0] hpos_o,
    output logic [10:0] last_o,        // where this line ends; it changes on the porch
    output wire         wrap_o,
    output wire         porch_o,
    output logic        found_o,
    output wire         steady_o,      // the latest line had its pulse
    output wire         locked_o
);
  localparam logic [8:0] NARROWEST = 9'd88, WIDEST = 9'd175;  // a line sync's clocks: 3.3 to 6.5 us
  // Positions: where the trailing edge is due, how far off it may be, and the back porch.
  localparam logic [10:0] DUE_FILTERED = 11'd141, DUE_LOGIC = 11'd130;
  localparam logic [10:0] MOST_EARLY = 11'd64, MOST_LATE = 11'd63;
  localparam logic [10:0] PORCH = 11'd236;
  localparam logic [10:0] MIDDLE_LAST = 11'd1721;  // between the two standards' last clocks
  localparam logic signed [13:0] PERIOD_625 = 14'sd1536;  // over the middle, in 256ths of a clock
  localparam logic signed [6:0] STEP_EARLY = -7'sd12, STEP_LATE = 7'sd11;  // past these it is a step
  localparam logic [4:0] FAST_LINES = 5'd31, MISSES_TO_UNLOCK = 5'd16, MISSES_TO_SNAP = 5'd2;

  logic signed [13:0] period_q;
  logic        [ 7:0] fraction_q;
  logic signed [ 6:0] error_q;
  logic [4:0] misses_q, gear_q;

  wire [10:0] due = logic_sync_i ? DUE_LOGIC : DUE_FILTERED;
  wire pulse = was_low_i && !low_i && !vlow_i && run_i >= NARROWEST && run_i <= WIDEST;
  wire in_window = logic_sync_i ?
      hpos_o >= DUE_LOGIC - MOST_EARLY && hpos_o <= DUE_LOGIC + MOST_LATE :
      hpos_o >= DUE_FILTERED - MOST_EARLY && hpos_o <= DUE_FILTERED + MOST_LATE;
  wire snap = pulse && !in_window && (misses_q >= MISSES_TO_SNAP || mskers_i);
  wire signed [6:0] late = hpos_o[6:0] - due[6:0];

  assign wrap_o   = hpos_o == last_o && !snap;
  assign porch_o  = hpos_o == PORCH && !snap;
  assign steady_o = found_o || misses_q == 5'd0;
  assign locked_o = misses_q < MISSES_TO_UNLOCK;

  // {whole clocks, fraction} by which this line is longer than the middle. It takes a half of
  // the error when fast, else an eighth.
  function automatic logic [15:0] this_line(input logic [13:0] period, input logic [7:0] fraction,
                                            input logic [6:0] error, input logic fast);
    this_line = {{2{period[13]}}, period} + {8'd0, fraction} +
        (fast ? {{2{error[6]}}, error, 7'd0} : {{4{error[6]}}, error, 5'd0});
  endfunction

  function automatic logic [18:0] line_end(input logic [15:0] longer);
    line_end = {MIDDLE_LAST + {{3{longer[15]}}, longer[15:8]}, longer[7:0]};
  endfunction

  // The period takes a 16th of the error when fast, else a 256th, unless it would overflow.
  function automatic logic [13:0] next_period(input logic [13:0] period, input logic [6:0] error,
                                              input logic fast);
    logic [14:0] sum;
    sum = {period[13], period} + (fast ? {{4{error[6]}}, error, 4'd0} : {{8{error[6]}}, error});
    next_period = sum[14] == sum[13] ? sum[13:0] : period;
  endfunction

  always_ff @(posedge clk_i) begin
    hpos_o <= wrap_o ? 11'd0 : hpos_o + 11'd1;
    if (snap) begin
      hpos_o  <= due + 11'd1;
      found_o <= 1'b1;
      error_q <= 7'sd0;
      gear_q  <= FAST_LINES;
    end else if (pulse && in_window) begin
      found_o <= 1'b1;
      error_q <= late;
      if ((late < STEP_EARLY || late > STEP_LATE) && !oths_i) gear_q <= FAST_LINES;
    end else if (porch_o) begin
      {last_o, fraction_q} <= line_end(this_line(period_q, fraction_q, error_q, gear_q != 5'd0));
      period_q <= next_period(period_q, error_q, gear_q != 5'd0);
      found_o <= 1'b0;
      error_q <= 7'sd0;
      if (found_o) begin
        misses_q <= 5'd0;
        if (gear_q != 5'd0) gear_q <= gear_q - 5'd1;
      end else if (locked_o) begin
        misses_q <= misses_q + 5'd1;
      end
    end

    if (rst_i) begin
      hpos_o <= 11'd0;
      last_o <= osd_pkg::LINE_CLOCKS_625 - 11'd1;
      period_q <= PERIOD_625;
      fraction_q <= 8'd0;
      found_o <= 1'b0;
      error_q <= 7'sd0;
      misses_q <= MISSES_TO_UNLOCK;
      gear_q <= FAST_LINES;
    end
  end
endmodule

`default_nettype wire
