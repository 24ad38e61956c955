// One raster for both kinds of sync: it runs free with INT, and is pulled along by the input without.
`default_nettype none

module timebase (
    input  wire        clk,
    input  wire        por,
    input  wire        line_sync,
    input  wire        long_pulse,
    input  wire        VSPSEL,
    input  wire        sepin,
    // registers
    input  wire [ 2:0] NP,
    input  wire        NON,
    input  wire        INT,
    input  wire [ 2:0] RN,
    input  wire [ 3:0] SN,
    input  wire        SEL1,
    input  wire        CTL3,
    input  wire        VNPSEL,
    input  wire        MSKERS,
    input  wire        MSKSEL,
    input  wire        VSYSEL,
    // the standard
    output wire        tall,             // 625 lines
    output wire        pal,
    output reg  [31:0] subcarrier_step,
    // the raster
    output reg  [10:0] h,                // clocks since line sync began
    output reg         new_line,
    output reg         new_field,
    output reg         present,
    output wire        in_pulse,
    output wire        in_burst,
    output wire        in_picture
);
  localparam [10:0] SYNC_CLOCKS = 11'd127, EQUALISING_CLOCKS = 11'd63, FRONT_CLOCKS = 11'd41;
  localparam [10:0] SEPARATOR_CLOCKS = 11'd64, WINDOW_CLOCKS = 11'd48, VERDICT_CLOCK = 11'd200;
  localparam [9:0] LOST_HALVES = 10'd700;  // a field this long has lost its sync

  reg [10:0] burst_from, burst_to;
  assign tall = NP[2:1] == 2'b01;
  assign pal  = NP[1:0] != 2'd0;
  always @* begin
    case (NP)
      3'd0: {subcarrier_step, burst_from, burst_to} = {32'd569408543, 11'd143, 11'd211};  // NTSC
      3'd1: {subcarrier_step, burst_from, burst_to} = {32'd568782678, 11'd157, 11'd225};  // PAL-M
      3'd3: {subcarrier_step, burst_from, burst_to} = {32'd569807903, 11'd151, 11'd219};  // PAL-N
      3'd4: {subcarrier_step, burst_from, burst_to} = {32'd705268427, 11'd143, 11'd204};  // 4.43
      default: {subcarrier_step, burst_from, burst_to} = {32'd705268427, 11'd151, 11'd212};
    endcase
  end
  wire [10:0] line_clocks = tall ? 11'd1728 : 11'd1716;
  wire [10:0] half_clocks = line_clocks >> 1;
  wire [ 9:0] field_halves = (tall ? 10'd625 : 10'd525) - {9'd0, NON};
  wire [ 9:0] train = tall ? 10'd5 : 10'd6;  // pulses in each part of the field sync

  // The input's own line position, and whether its pulses come on time.
  reg [10:0] input_h;
  reg [8:0] missed;
  reg [4:0] seen;
  reg hit;
  wire equalising;
  wire on_time = input_h > SEPARATOR_CLOCKS - WINDOW_CLOCKS &&
                 input_h < SEPARATOR_CLOCKS + WINDOW_CLOCKS;
  wire taken = line_sync && (on_time || (MSKERS && !equalising) || (missed >= 9'd2 && !hit));
  wire [4:0] to_rise = RN[2] ? 5'd16 : RN[1] ? 5'd8 : RN[0] ? 5'd4 : 5'd1;
  wire [8:0] to_fall = SN[3] ? 9'd256 : SN[2] ? 9'd128 : SN[1] ? 9'd64 : 9'd32;

  // Against noise, a small surprise is followed by a quarter. All of these are in 64ths of a clock.
  reg signed [16:0] drift;  // from line to line
  reg [5:0] fraction;
  wire signed [16:0] surprise = $signed({input_h + 11'd1 - SEPARATOR_CLOCKS, fraction}) - drift;
  wire slight = on_time && surprise > -17'sd1280 && surprise < 17'sd1280;
  wire signed [16:0] left_over = slight ? surprise - (surprise >>> 2) : 17'sd0;
  wire [10:0] taken_h = SEPARATOR_CLOCKS + left_over[16:6];
  always @(posedge clk) begin
    if (taken) fraction <= left_over[5:0];
    if (taken && on_time) drift <= drift + (surprise >>> (slight ? 5 : 3));
    if (por) {drift, fraction} <= 23'd0;
  end

  always @(posedge clk) begin
    input_h <= taken ? taken_h : input_h >= line_clocks - 11'd1 ? 11'd0 : input_h + 11'd1;
    if (line_sync && on_time) hit <= 1'b1;
    if (input_h == VERDICT_CLOCK) begin
      hit <= 1'b0;
      seen <= !hit ? 5'd0 : seen + {4'd0, !seen[4]};
      missed <= hit ? 9'd0 : missed + {8'd0, !missed[8]};
    end
    if (seen >= to_rise) present <= 1'b1;
    else if (SN != 4'd0 && missed >= to_fall) present <= 1'b0;
    if (por) {input_h, hit, seen, present, missed} <= {18'd0, 9'd2};
  end

  // A dropout can be as long as a broad pulse, but seldom begins with a line or in its middle.
  reg field_sync, long_pulse_before;
  wire [10:0] began = input_h - (VSPSEL ? 11'd492 : 11'd251) + WINDOW_CLOCKS;
  wire in_place = began < 11'd2 * WINDOW_CLOCKS || began - half_clocks < 11'd2 * WINDOW_CLOCKS;
  always @(posedge clk) begin
    long_pulse_before <= long_pulse;
    field_sync <= long_pulse && (field_sync || (!long_pulse_before && (in_place || seen == 5'd0)));
  end

  // Which edge begins the count of lines to the text.
  reg field_sync_before, sepin_before;
  reg [5:0] mask_halves;
  wire field_began = field_sync && !field_sync_before;
  wire field_edge = CTL3 ? sepin != sepin_before && (SEL1 || sepin == VSYSEL)
                         : field_sync != field_sync_before && field_sync != VNPSEL;
  wire field_taken = field_edge && (MSKERS || mask_halves == 6'd0);

  reg [9:0] half, input_halves;  // half lines since the first broad pulse; in the input's last field
  wire pulled = taken && !INT;
  wire line_ends = pulled ? h >= half_clocks : h >= line_clocks - 11'd1;
  wire half_ends = line_ends || (!pulled && h == half_clocks - 11'd1);
  wire [9:0] halves = INT ? field_halves : input_halves;
  wire field_ends = half_ends && half >= (INT ? field_halves : LOST_HALVES) - 10'd1 &&
                    (line_ends || !NON);
  always @(posedge clk) begin
    {field_sync_before, sepin_before} <= {field_sync, sepin};
    h <= pulled ? taken_h : line_ends ? 11'd0 : h + 11'd1;
    new_line <= line_ends;
    new_field <= INT ? field_ends : field_taken;
    if (field_ends) half <= 10'd0;
    else if (half_ends) half <= half + 10'd1;
    if (field_began && !INT && half > 10'd400) input_halves <= half;
    if (field_began && !INT && (half > 10'd400 || half < 10'd40 || !present)) half <= 10'd0;
    else if (field_taken && !INT && !CTL3 && !VNPSEL) half <= 10'd0;
    if (field_taken) mask_halves <= MSKSEL ? 6'd40 : 6'd6;
    else if (half_ends && mask_halves != 6'd0) mask_halves <= mask_halves - 6'd1;
    if (por) {h, mask_halves, half, input_halves} <= {17'd0, 10'd500, 10'd625};
  end

  wire [10:0] in_half = h >= half_clocks ? h - half_clocks : h;
  wire broad = half < train;
  assign equalising = half < train + train || half >= halves - train;
  assign in_pulse = broad ? in_half < half_clocks - SYNC_CLOCKS
                  : equalising ? in_half < EQUALISING_CLOCKS : h < SYNC_CLOCKS;
  assign in_burst = !equalising && h >= burst_from && h < burst_to;
  wire last_half = half == halves - train - 10'd1;
  assign in_picture = half >= (tall ? 10'd45 : 10'd34) && !equalising &&
                      h >= (tall ? 11'd284 : 11'd254) && h < line_clocks - FRONT_CLOCKS &&
                      !(last_half && in_half >= half_clocks - FRONT_CLOCKS);
endmodule

`default_nettype wire
