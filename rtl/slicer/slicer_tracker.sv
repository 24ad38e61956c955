// Turns the filtered line into one signed value per element. Two loops find the slicing level and
// the element clock afresh on every line: fast on the run-in, slow in the data.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_tracker (
    input  wire                clk_i,
    // Stage of the line
    input  wire                run_i,
    input  wire                warming_i,
    input  wire                porch_i,
    input  wire                data_i,
    // Settings
    input  wire                teletext_i,
    input  wire                wss_i,
    input  wire         [14:0] step_i,
    input  wire         [ 2:0] cpa_i,
    // Signal
    input  wire  signed [ 9:0] filtered_i,
    output logic               armed_o,    // a run-in has lifted the mean for long enough
    output logic               valid_o,
    output logic signed [10:0] element_o   // height over the slicing level
);
  // The phase, in 1/256 element, at which a crossing is seen when the strobe is mid-element.
  localparam logic [7:0] CROSSING_PHASE = 8'd168;
  // A run-in lifts the mean 8 codes over black, at the filter's gain, for so many clocks.
  localparam logic [10:0] TELETEXT_LIFT = 11'd12, BIPHASE_LIFT = 11'd16;
  localparam logic [5:0] TELETEXT_LIFT_CLOCKS = 6'd44, BIPHASE_LIFT_CLOCKS = 6'd63;

  logic signed [16:0] level_q;  // six fraction bits
  logic signed [12:0] nudge_q;
  logic signed [10:0] height_q, height1_q, element1_q;

  // Before the run-in the level is the mean of the signal. From then on the data would pull a mean
  // about, so it follows the midpoint of each pair of unlike elements.
  always_ff @(posedge clk_i) begin
    if (warming_i) begin
      level_q <= 17'd0;
      nudge_q <= 13'd0;
      height_q <= 11'd0;
      height1_q <= 11'd0;
    end else if (run_i) begin
      height_q <= 11'(filtered_i) - level_q[16:6];
      height1_q <= height_q;
      level_q <= level_q + 17'(nudge_q);
      if (!armed_o) nudge_q <= wss_i && !porch_i ? 13'(height_q) <<< 1 : 13'(height_q) <<< 2;
      else if (valid_o && element_o[10] != element1_q[10])
        nudge_q <= (13'(element_o) + 13'(element1_q)) <<< (data_i ? 0 : 2);
      else nudge_q <= 13'd0;
    end
  end

  // A run-in lifts the mean by half the data's height; noise does not, or not for long.
  logic signed [10:0] black_q;
  logic lifted_q;
  logic [5:0] lifted_clocks_q;

  always_ff @(posedge clk_i) begin
    if (porch_i || warming_i) begin
      black_q <= level_q[16:6] + (teletext_i ? TELETEXT_LIFT : BIPHASE_LIFT);
      lifted_q <= 1'b0;
      lifted_clocks_q <= 6'd0;
      armed_o <= 1'b0;
    end else if (run_i && !armed_o) begin
      lifted_q <= $signed(level_q[16:6]) >= black_q;
      lifted_clocks_q <= lifted_q ? lifted_clocks_q + 6'd1 : 6'd0;
      armed_o <= lifted_clocks_q == (teletext_i ? TELETEXT_LIFT_CLOCKS : BIPHASE_LIFT_CLOCKS);
    end
  end

  // Each crossing of the level pulls the phase towards the target by a share of the distance.
  logic [15:0] phase_q;
  logic signed [16:0] advance_q;
  logic [7:0] target_q;
  logic strobe_q;

  function automatic logic signed [16:0] pull(input logic signed [7:0] distance,
                                              input logic armed, input logic data);
    pull = data ? 17'(distance) <<< 3 : armed ? 17'(distance) <<< 6 : 17'(distance) <<< 7;
  endfunction

  // {wrapped forwards, new phase}
  function automatic logic [16:0] turn(input logic [15:0] phase, input logic [16:0] advance);
    turn = (17'(phase) + 17'(advance[15:0])) & {!advance[16], 16'hFFFF};
  endfunction

  // The phase left over from a wrap tells how many quarter clocks ago the element's middle was.
  function automatic logic signed [10:0] interpolate(
      input logic signed [10:0] now, input logic signed [10:0] earlier, input logic [3:0] quarters);
    logic signed [10:0] half, quarter;
    half = quarters >= 4'd2 ? earlier : now;
    quarter = quarters[0] || quarters[3:2] != 2'd0 ? earlier : now;
    interpolate = 11'(((13'(half) <<< 1) + 13'(quarter) + 13'(now)) >>> 2);
  endfunction

  always_ff @(posedge clk_i) begin
    if (warming_i) begin
      target_q <= CROSSING_PHASE - {{2{cpa_i[2]}}, cpa_i, 3'd0};
      phase_q <= 16'd0;
      advance_q <= 17'd0;
      strobe_q <= 1'b0;
      valid_o <= 1'b0;
      element_o <= 11'd0;
    end else if (run_i) begin
      advance_q <= 17'(step_i)
          - (height_q[10] != height1_q[10] ? pull(phase_q[15:8] - target_q, armed_o, data_i) : 17'd0);
      {strobe_q, phase_q} <= turn(phase_q, advance_q);
      valid_o <= strobe_q;
      if (strobe_q) begin
        element_o  <= interpolate(height_q, height1_q, phase_q[15:12]);
        element1_q <= element_o;
      end
    end
  end
endmodule

`default_nettype wire
