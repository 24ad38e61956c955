// Finds sync in the video: a moving sum, sliced halfway between the tip and the back porch.
`default_nettype none

module separator (
    input  wire       clk,
    input  wire       por,
    input  wire [7:0] cvin,
    input  wire       VSPSEL,
    output reg        sync,
    output wire       line_sync,  // for one clock, 64 clocks after a pulse began on CVIN
    output reg        long_pulse
);
  localparam [9:0] PULSE_CLOCKS = 10'd54;  // 2 us: shorter is a spike
  localparam [9:0] TIP_CLOCKS = 10'd30, PORCH_CLOCKS = 10'd45;
  localparam [11:0] REST_TIP = 12'd192, REST_PORCH = 12'd704;  // in sixteenths of a code
  localparam [11:0] HYSTERESIS = 12'd32, CREEP = 12'd4;

  reg [127:0] taps;
  reg [11:0] sum, tip, porch, lowest;
  reg [9:0] steady;  // clocks since `sync` changed
  reg [12:0] silence;
  reg was_line;
  wire [11:0] slice = (tip >> 1) + (porch >> 1);
  wire below = sum < (sync ? slice + HYSTERESIS : slice);
  assign line_sync = sync && steady == PULSE_CLOCKS;

  always @(posedge clk) begin
    taps <= {taps[119:0], cvin};
    sum <= sum + {4'd0, cvin} - {4'd0, taps[127:120]};
    sync <= below;
    if (below != sync) steady <= 10'd0;
    else if (steady != 10'h3FF) steady <= steady + 10'd1;
    if (steady == (VSPSEL ? 10'd481 : 10'd240)) long_pulse <= sync;  // 17.8 or 8.9 us

    if (sync) was_line <= steady > 10'd100 && steady < 10'd160;
    if (sync && steady == TIP_CLOCKS) tip <= sum > tip ? tip + CREEP : tip - (sum < tip ? CREEP : 0);
    if (!sync && was_line && steady == PORCH_CLOCKS)
      porch <= sum > porch ? porch + CREEP : porch - CREEP;
    silence <= line_sync ? 13'd0 : silence + 13'd1;
    // Noise lifts the tip off the clamp's level, so after a silence start from the lowest sum seen.
    if (silence == 13'd0 || sum < lowest) lowest <= sum;
    if (&silence && lowest < REST_PORCH) {tip, porch} <= {lowest, lowest + REST_PORCH - REST_TIP};
    else if (&silence || porch < tip + 12'd256) {tip, porch} <= {REST_TIP, REST_PORCH};

    if (por) begin
      taps <= {16{8'd64}};
      {sum, tip, porch} <= {12'd1024, REST_TIP, REST_PORCH};
      {sync, long_pulse, was_line, steady, silence} <= 26'd0;
    end
  end
endmodule

`default_nettype wire
