// The serial port, the command registers and the display RAM.
`default_nettype none

module host (
    input  wire        clk,
    input  wire        por,
    input  wire        reset,
    input  wire        cs_n,
    input  wire        sclk,
    input  wire        sin,
    output reg  [10:0] command2,
    output reg  [10:0] command3,
    output reg  [10:0] command4,
    output reg  [10:0] command5,
    output reg  [10:0] command6,
    output reg  [ 8:0] command7,
    output reg  [ 8:0] command8,
    output reg  [ 8:0] command9,
    output reg  [ 8:0] command10,
    input  wire [ 8:0] cell_address,  // row, column
    output reg  [ 8:0] cell_contents  // attribute, code
);
  localparam [8:0] TRANSPARENT = 9'h0FF;
  localparam [13:0] ERASE_CLOCKS = 14'd13312;  // 493 us

  // A marker bit goes through the shifter ahead of the byte.
  reg [8:0] shifter;
  reg sclk_before;
  wire whole = shifter[0];
  wire [7:0] data = shifter[8:1];
  always @(posedge clk) begin
    sclk_before <= sclk;
    if (reset || cs_n || whole) shifter <= 9'h100;
    else if (sclk && !sclk_before) shifter <= {sin, shifter[8:1]};
  end

  function same_row(input [3:0] one, input [3:0] other);
    same_row = one != 4'd0 && (one == other || (one >= 4'd12 && other >= 4'd12));
  endfunction

  reg [4:0] code;  // bits 6 to 2 of the first byte in force
  reg [3:0] row;
  reg [4:0] column;
  reg [13:0] erase_left;
  reg attribute, held;
  wire character = whole && code[4:2] == 3'd1;
  wire first = whole && !character && data[7];
  wire second = whole && !character && !data[7];
  wire command4_first = first && data[6:4] == 3'd4 && !held;

  always @(posedge clk) begin
    held <= !reset && !cs_n && (held || (command4_first && data[0]));  // SYSRST
    if (por) erase_left <= 14'd0;
    else if (command4_first && data[2]) erase_left <= ERASE_CLOCKS;  // RAMERS
    else if (erase_left != 14'd0) erase_left <= erase_left - 14'd1;

    if (cs_n) code <= 5'd0;
    if (first) begin
      code <= data[6:2];
      casez (data[6:2])
        5'b000??: row <= data[3:0];
        5'b001??: attribute <= data[0];
        5'b010??: command2[10:7] <= data[3:0];
        5'b011??: command3[10:7] <= data[3:0];
        5'b100??: command4[10:7] <= data[3:0];
        5'b101??: command5[10:7] <= data[3:0];
        5'b110??: command6[10:7] <= data[3:0];
        5'b11100: command7[8:7] <= data[1:0];
        5'b11101: command8[8:7] <= data[1:0];
        5'b11110: command9[8:7] <= data[1:0];
        5'b11111: command10[8:7] <= data[1:0];
      endcase
    end
    if (second) begin
      if (code > 5'b11100) begin  // the last command to name a row holds
        if (same_row(data[6:3], command8[6:3])) command8[6:0] <= 7'd0;
        if (same_row(data[6:3], command9[6:3])) command9[6:0] <= 7'd0;
        if (same_row(data[6:3], command10[6:3])) command10[6:0] <= 7'd0;
      end
      casez (code)
        5'b00???: column <= data[4:0];
        5'b010??: command2[6:0] <= data[6:0];
        5'b011??: command3[6:0] <= data[6:0];
        5'b100??: command4[6:0] <= data[6:0];
        5'b101??: command5[6:0] <= data[6:0];
        5'b110??: command6[6:0] <= data[6:0];
        5'b11100: command7[6:0] <= data[6:0];
        5'b11101: command8[6:0] <= data[6:0];
        5'b11110: command9[6:0] <= data[6:0];
        5'b11111: command10[6:0] <= data[6:0];
      endcase
    end
    if (character) begin
      column <= column == 5'd23 ? 5'd0 : column + 5'd1;
      if (column == 5'd23) row <= row == 4'd11 ? 4'd0 : row + 4'd1;
    end
    if (reset || held) begin
      {code, row, column, attribute} <= 15'd0;
      {command2, command3, command4, command5, command6} <= 55'd0;
      {command7, command8, command9, command10} <= 36'd0;
    end
  end

  reg [8:0] ram[0:511];
  integer i;
  initial for (i = 0; i < 512; i = i + 1) ram[i] = TRANSPARENT;
  always @(posedge clk) begin
    if (erase_left != 14'd0) ram[erase_left[13:5]] <= TRANSPARENT;
    else if (character && !por) ram[{row, column}] <= {attribute, data};
    cell_contents <= ram[cell_address];
  end
endmodule

`default_nettype wire
