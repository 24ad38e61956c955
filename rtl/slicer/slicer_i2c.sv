// The slicer's I2C target, at 7C (write) and 7D (read). It never stretches the clock.
// It runs on the gated clock, which may stop eight clocks after busy_o falls: osd_clock_gate.
`default_nettype none

module slicer_i2c (
    input  wire         clk_i,
    input  wire         rst_i,
    output wire         busy_o,
    // Pins
    input  wire         scl_i,
    input  wire         sda_i,
    output logic        sda_pull_o,
    // Commands
    output logic        start_o,
    output logic        valid_o,
    output logic [7:0]  byte_o,
    // Store
    output wire         read_start_o,
    output wire         reading_o,
    output wire         next_o,
    input  wire         bit_i
);
  localparam logic [6:0] OWN_ADDRESS = 7'h3E;
  localparam logic [1:0] IDLE = 2'd0, ADDRESS = 2'd1, WRITE = 2'd2, READ = 2'd3;
  localparam logic [3:0] ACKNOWLEDGE = 4'd8;  // the ninth clock of a byte
  // SDA may move up to 300 ns before a slowly falling SCL is seen low. That is no START or STOP.
  localparam logic [3:0] CONDITION_CLOCKS = 4'd9;
  // With the synchroniser and the filter, our own SDA holds for over 300 ns after SCL falls.
  localparam logic [2:0] HOLD_CLOCKS = 3'd4;

  // A level counts after three equal samples: a spike of 50 ns spans two at most.
  logic [1:0] scl_samples_q, sda_samples_q;
  logic scl_q, sda_q;

  always_ff @(posedge clk_i) begin
    scl_samples_q <= {scl_samples_q[0], scl_i};
    sda_samples_q <= {sda_samples_q[0], sda_i};
    if (scl_samples_q == {2{scl_i}}) scl_q <= scl_i;
    if (sda_samples_q == {2{sda_i}}) sda_q <= sda_i;
    if (rst_i) {scl_samples_q, sda_samples_q, scl_q, sda_q} <= 6'h3F;
  end

  logic [2:0] low_clocks_q;    // since SCL fell; 0 once it has been high for a clock
  logic [3:0] moved_clocks_q;  // since SDA left its level under a high SCL
  logic level_q;
  logic rise_q, turn_q, condition_q;

  assign busy_o = moved_clocks_q != 4'd0 || turn_q;

  always_ff @(posedge clk_i) begin
    {rise_q, turn_q, condition_q} <= 3'd0;
    moved_clocks_q <= 4'd0;
    if (rst_i) begin
      low_clocks_q <= 3'd0;
      level_q <= 1'b1;
    end else if (!scl_q) begin
      if (low_clocks_q != HOLD_CLOCKS) low_clocks_q <= low_clocks_q + 3'd1;
      turn_q <= low_clocks_q == HOLD_CLOCKS - 3'd1;
    end else if (low_clocks_q != 3'd0) begin
      low_clocks_q <= 3'd0;
      level_q <= sda_q;
      rise_q <= 1'b1;
    end else if (sda_q != level_q) begin
      if (moved_clocks_q == CONDITION_CLOCKS) {condition_q, level_q} <= {1'b1, sda_q};
      else moved_clocks_q <= moved_clocks_q + 4'd1;
    end
  end

  logic [1:0] state_q;
  logic [3:0] count_q;

  wire called = state_q == ADDRESS && byte_o[7:1] == OWN_ADDRESS;

  assign read_start_o = turn_q && count_q == ACKNOWLEDGE && called && byte_o[0];
  assign reading_o = state_q == READ;
  assign next_o = turn_q && count_q != ACKNOWLEDGE;

  always_ff @(posedge clk_i) begin
    {start_o, valid_o} <= 2'd0;
    if (rst_i) begin
      state_q <= IDLE;
      count_q <= 4'd0;
      byte_o <= 8'd0;  // or synthesis of a chip without the port leaves it undefined
      sda_pull_o <= 1'b0;
    end else if (condition_q) begin
      state_q <= level_q ? IDLE : ADDRESS;
      start_o <= !level_q;
      count_q <= 4'd0;
      sda_pull_o <= 1'b0;
    end else if (rise_q) begin
      if (count_q == ACKNOWLEDGE) begin
        count_q <= 4'd0;
        if (state_q == READ && level_q) state_q <= IDLE;
      end else begin
        count_q <= count_q + 4'd1;
        byte_o  <= {byte_o[6:0], level_q};
      end
    end else if (turn_q) begin
      if (count_q == ACKNOWLEDGE) begin
        sda_pull_o <= called || state_q == WRITE;
        valid_o <= state_q == WRITE;
        if (state_q == ADDRESS) state_q <= !called ? IDLE : byte_o[0] ? READ : WRITE;
      end else begin
        sda_pull_o <= state_q == READ && !bit_i;
      end
    end
  end

`ifdef OSD_ASSERTIONS
  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      one_event_at_a_time : assert (2'(rise_q) + 2'(turn_q) + 2'(condition_q) <= 2'd1);
      a_byte_has_nine_clocks : assert (count_q <= ACKNOWLEDGE);
    end
  end
`endif
endmodule

`default_nettype wire
