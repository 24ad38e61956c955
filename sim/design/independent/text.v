// Walks over the rows and cells, and tells what the dot under the beam is. It takes three clocks.
`default_nettype none

module text (
    input  wire        clk,
    input  wire        por,
    input  wire [10:0] h,
    input  wire        new_line,
    input  wire        new_field,
    input  wire        tall,
    input  wire [31:0] dot_step,
    // registers
    input  wire [ 3:0] VS,
    input  wire [ 5:0] VP,
    input  wire [ 3:0] HS,
    input  wire [ 5:0] HP,
    input  wire        BK1,
    input  wire        BK0,
    input  wire        RV,
    input  wire        DISLIN,
    // display RAM
    output wire [ 8:0] cell_address,
    input  wire [ 8:0] cell_contents,
    // the dot
    output reg  [ 3:0] row,
    output wire        in_rows,
    output reg         opaque,         // in a cell that is not transparent
    output reg         reversed,
    output reg         lit,
    output reg         beside,         // a lit dot is left or right of it
    output reg         near            // or anywhere around it
);
  localparam [10:0] ORIGIN_CLOCK = 11'd133;  // a little after the end of line sync

  reg [11:0] rom[0:4607];  // 256 x the glyph's row + its code
  initial $readmemh("font.hex", rom);

  // How many times more than once a dot is repeated.
  function [1:0] repeats(input [3:0] sizes, input [3:0] of_row);
    reg [1:0] size;
    begin
      size = of_row == 4'd0 ? sizes[1:0] : of_row == 4'd1 ? sizes[3:2] : 2'd0;
      repeats = size == 2'd3 ? 2'd0 : size;
    end
  endfunction

  reg [7:0] lines_to_go;
  reg [5:0] fields;
  reg [4:0] y;
  reg [1:0] y_done;
  assign in_rows = lines_to_go == 8'd0 && row < (DISLIN ? 4'd10 : 4'd12);
  always @(posedge clk) begin
    if (new_field) begin
      lines_to_go <= (tall ? 8'd25 : 8'd20) + {1'b0, VP, 1'b0};
      {row, y, y_done} <= 11'd0;
      fields <= fields + 6'd1;
    end else if (new_line && lines_to_go != 8'd0) begin
      lines_to_go <= lines_to_go - 8'd1;
    end else if (new_line && row < 4'd12) begin
      y_done <= y_done + 2'd1;
      if (y_done >= repeats(VS, row)) begin
        y_done <= 2'd0;
        y <= y == 5'd17 ? 5'd0 : y + 5'd1;
        if (y == 5'd17) row <= row + 4'd1;
      end
    end
    if (por) {lines_to_go, row, y, y_done, fields} <= {8'd0, 4'd12, 13'd0};
  end

  reg [31:0] phase;
  reg [6:0] dots_to_go;
  reg [4:0] column;
  reg [3:0] x;
  reg [1:0] x_done;
  wire [32:0] next_phase = {1'b0, phase} + {1'b0, dot_step};
  assign cell_address = {row, column};
  always @(posedge clk) begin
    phase <= next_phase[31:0];
    if (por || h == ORIGIN_CLOCK) begin
      {phase, column, x, x_done} <= 43'd0;
      dots_to_go <= {HP, 1'b0};
    end else if (new_line) begin
      column <= 5'd24;
    end else if (next_phase[32] && dots_to_go != 7'd0) begin
      dots_to_go <= dots_to_go - 7'd1;
    end else if (next_phase[32] && column < 5'd24) begin
      x_done <= x_done + 2'd1;
      if (x_done >= repeats(HS, row)) begin
        x_done <= 2'd0;
        x <= x == 4'd11 ? 4'd0 : x + 4'd1;
        if (x == 4'd11) column <= column + 5'd1;
      end
    end
  end

  wire [7:0] code = cell_contents[7:0];
  wire dark_half = cell_contents[8] && BK0 && (BK1 ? fields[5] : fields[4]);
  wire invert = cell_contents[8] && RV && !dark_half;
  wire blank = code == 8'hFE || (dark_half && !RV);

  // A row of the cell as it shows, with an unlit dot added at each end.
  function [13:0] dots(input [4:0] at);
    dots = at > 5'd17 ? 14'd0 : {1'b0, (blank ? 12'd0 : rom[{at, code}]) ^ {12{invert}}, 1'b0};
  endfunction

  reg [13:0] here, around;
  reg [3:0] x1, x2;
  reg in_cell, opaque2, reversed2;
  wire [2:0] three_here = here[4'd13-x2-:3], three_around = around[4'd13-x2-:3];
  always @(posedge clk) begin
    {x1, in_cell} <= {x, in_rows && dots_to_go == 7'd0 && column < 5'd24};
    {x2, opaque2, reversed2} <= {x1, in_cell && code != 8'hFF, invert};
    here <= dots(y);
    around <= dots(y - 5'd1) | dots(y + 5'd1);
    opaque <= opaque2;
    reversed <= opaque2 && reversed2;
    lit <= opaque2 && three_here[1];
    beside <= opaque2 && |three_here;
    near <= opaque2 && |{three_here, three_around};
  end
endmodule

`default_nettype wire
