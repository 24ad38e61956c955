// An LC74787 in plain Verilog-2001, as an example of a core that is not ours:
//
//     osdsim conformance --dut sim/design/independent --tolerant
//
// It was written from the datasheet, ITU-R BT.470 and the user's manual, without sight of rtl/ or
// the model, and then mended where the suite found it wrong. Keep it apart from them: it shows that
// the tolerant suite asks for the chip, not for our latencies.
// Its mask options are fixed: sync tip at 0.8 V, the first blue, SYNIN unused, dots at 6.75 MHz.
`default_nettype none

module lc74787 (
    input  wire       CLK,
    input  wire       POR,
    input  wire       RST_N,
    input  wire       MUTE_N,
    input  wire       CTRL2,
    // host
    input  wire       CS_N,
    input  wire       SCLK,
    input  wire       SIN,
    // video
    input  wire [7:0] CVIN,
    output wire [8:0] CVOUT,
    output wire [3:0] LEVEL,
    output wire       PASS,
    output wire       CHA,
    output wire       BLK,
    output reg        HFTONOUT,
    // sync
    input  wire       SEPIN,
    input  wire       SYNIN,
    output reg        SYNCJDG,
    output reg        SEPOUT,
    output reg        OSC_ON
);
  localparam [31:0] LC_STEP = 32'h4000_0000;  // a quarter of the clock

  wire unused_synin = SYNIN;
  reg [6:0] raw, pins;
  wire rst_n, mute_n, ctrl2, cs_n, sclk, sin, sepin;
  assign {rst_n, mute_n, ctrl2, cs_n, sclk, sin, sepin} = pins;
  always @(posedge CLK) {pins, raw} <= {raw, RST_N, MUTE_N, CTRL2, CS_N, SCLK, SIN, SEPIN};

  // Each command's data: the bits of its first byte, then those of its second.
  wire [10:0] command2, command3, command4, command5, command6;
  wire [8:0] command7, command8, command9, command10;
  wire [8:0] cell_address, cell_contents;
  host host (
      .clk(CLK), .por(POR), .reset(POR || !rst_n), .cs_n(cs_n), .sclk(sclk), .sin(sin),
      .command2(command2), .command3(command3), .command4(command4), .command5(command5),
      .command6(command6), .command7(command7), .command8(command8), .command9(command9),
      .command10(command10), .cell_address(cell_address), .cell_contents(cell_contents)
  );

  wire unused_bits = &{command2[6], command4[10:9], command4[7], command5[5], command7[6:5]};
  wire OSCSTP = command4[8], DSPON = command4[0], INT = command5[7], HSYSEL = command8[7];

  wire sync, line_sync, long_pulse;
  separator separator (
      .clk(CLK), .por(POR), .cvin(CVIN), .VSPSEL(command7[3]),
      .sync(sync), .line_sync(line_sync), .long_pulse(long_pulse)
  );

  wire [10:0] h;
  wire [31:0] subcarrier_step;
  wire tall, pal, new_line, new_field, present, in_pulse, in_burst, in_picture;
  timebase timebase (
      .clk(CLK), .por(POR), .line_sync(line_sync), .long_pulse(long_pulse), .sepin(sepin),
      .VSPSEL(command7[3]),
      .NP(ctrl2 ? 3'd1 : {command5[6], command5[10:9]}), .NON(command5[8]), .INT(INT),
      .RN(command6[6:4]), .SN(command6[3:0]), .SEL1(command7[8]), .CTL3(command7[7]),
      .VNPSEL(command7[4]), .MSKERS(command7[2]), .MSKSEL(command7[1]), .VSYSEL(command8[8]),
      .h(h), .new_line(new_line), .new_field(new_field), .present(present), .tall(tall), .pal(pal),
      .subcarrier_step(subcarrier_step), .in_pulse(in_pulse), .in_burst(in_burst),
      .in_picture(in_picture)
  );

  wire [31:0] crystal_step = subcarrier_step << 1;
  wire [3:0] row;
  wire in_rows, opaque, reversed, lit, beside, near;
  text text (
      .clk(CLK), .por(POR), .h(h), .new_line(new_line), .new_field(new_field), .tall(tall),
      .dot_step(command3[6] ? crystal_step : LC_STEP),
      .VS(command2[10:7]), .VP(command2[5:0]), .HS(command3[10:7]), .HP(command3[5:0]),
      .BK1(command4[3]), .BK0(command4[2]), .RV(command4[1]), .DISLIN(command6[8]),
      .cell_address(cell_address), .cell_contents(cell_contents), .row(row), .in_rows(in_rows),
      .opaque(opaque), .reversed(reversed), .lit(lit), .beside(beside), .near(near)
  );

  wire half_tone;
  painter painter (
      .clk(CLK), .por(POR), .cvin(CVIN), .new_line(new_line), .pal(pal),
      .subcarrier_step(subcarrier_step), .in_pulse(in_pulse), .in_burst(in_burst),
      .in_picture(in_picture), .row(row), .in_rows(in_rows), .opaque(opaque), .reversed(reversed),
      .lit(lit), .beside(beside), .near(near), .mute(command6[7] || !mute_n),
      .BLK(command4[6:4]), .DSPON(DSPON), .INT(INT), .BCL(command5[4]), .CB(command5[3]),
      .PH(command5[2:0]), .EGL(command7[0]), .line_a(command8[6:0]), .line_b(command9),
      .line_c(command10), .cvout(CVOUT), .level(LEVEL), .pass(PASS), .cha(CHA), .blk(BLK),
      .half_tone(half_tone)
  );

  // While RST is low, two pins show the oscillators.
  reg [31:0] lc, crystal;
  always @(posedge CLK) begin
    lc <= POR ? 32'd0 : lc + LC_STEP;
    crystal <= POR ? 32'd0 : crystal + crystal_step;
    SYNCJDG <= rst_n ? present : lc[31];
    HFTONOUT <= rst_n ? half_tone : crystal[31];
    OSC_ON <= !OSCSTP || INT || DSPON;
    case (command6[10:9])  // SEL0, MOD0
      2'd0: SEPOUT <= sync == HSYSEL;
      2'd1: SEPOUT <= 1'b0;
      2'd2: SEPOUT <= 1'b1;
      2'd3: SEPOUT <= in_rows;
    endcase
  end
endmodule

`default_nettype wire
