// The I2C port never holds SDA through more than nine SCL pulses, so the specification's bus clear
// always works; and a START, a STOP or a reset frees SDA at once. SDA and the data are arbitrary.
// SCL keeps each level for 11 clocks, 407 ns; Fast-mode's least is 600.
// design: slicer_i2c
// checks: slicer_i2c
// expose: state_q count_q condition_q
// depth: 26
`default_nettype none

module property_top (
    input wire clk,
    input wire rst,
    input wire move_scl
);
  localparam logic [1:0] READ = 2'd3;
  localparam logic [3:0] SETTLED = 4'd10;

  logic scl = 1'b1, powered = 1'b0, must_be_free = 1'b0;
  logic [3:0] age = 4'd0, held = 4'd0;
  wire pull, condition;
  wire [1:0] state;
  wire [3:0] count;

  slicer_i2c port (
      .clk_i(clk), .rst_i(rst), .scl_i(scl), .sda_pull_o(pull),
      .state_q(state), .count_q(count), .condition_q(condition)
  );

  always_ff @(posedge clk) begin
    if (age != SETTLED) age <= age + 4'd1;
    else if (move_scl) {scl, age} <= {!scl, 4'd0};
    if (!pull || rst) held <= 4'd0;
    else if (!scl && age == SETTLED - 4'd1) held <= held + 4'd1;
    if (rst) powered <= 1'b1;
    must_be_free <= rst || condition;
  end

  always @* begin
    if (!powered) assume (rst);
    assert (age <= SETTLED);
    if (must_be_free) assert (!pull);
    if (powered) begin
      assert (held <= 9);

      // What makes that inductive: `held` keeps step with the port's count of bits.
      if (pull && age == SETTLED) begin
        if (state != READ) assert (held <= 1 && count == (scl ? 0 : 8));
        else assert (held <= (scl ? count + 1 : count == 8 ? 1 : count + 2));
      end
    end
  end
endmodule
