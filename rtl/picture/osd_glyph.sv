// Turns a cell into pixels. Three font reads a cell give the row of dots and its neighbours, so the
// border needs no storage of its own.
//
//   clock  0     1      2      3      4      5      6      7
//          VRAM  ask    ask    ask                  load   pixel
//                above  own    below
//                              above  own    below         (the font's answers)
`default_nettype none

module osd_glyph (
    input  wire               clk_i,
    input  wire               rst_i,
    input  wire               four_neighbours_i,
    // Cells
    input  wire               inside_i,
    input  wire               first_i,
    input  wire               next_i,
    input  wire        [ 4:0] dot_row_i,
    input  wire        [ 8:0] cell_i,             // from the clock after first_i
    // Font
    output logic       [ 4:0] font_row_o,
    input  wire        [11:0] font_dots_i,
    // Pixel
    output osd_pkg::pixel_t   pixel_o
);
  // Bit N: the input N clocks ago.
  logic [7:1] inside_q;
  logic [6:1] first_q, next_q;

  logic [11:0] own_q, near_q;
  logic [12:0] own_dots_q, near_dots_q;  // bit 11 is the dot now, 12 the one before
  logic opaque_q, attribute_q;

  wire top = dot_row_i == 5'd0;
  wire bottom = dot_row_i == osd_pkg::LAST_DOT_ROW;

  always_ff @(posedge clk_i) begin
    pixel_o <= 5'd0;
    if (inside_q[7] && opaque_q) begin
      pixel_o <= {1'b1, attribute_q, own_dots_q[11], own_dots_q[12] || own_dots_q[10],
                  near_dots_q[11] || (!four_neighbours_i && (near_dots_q[12] || near_dots_q[10]))};
    end

    if (next_q[6]) begin
      own_dots_q  <= own_dots_q << 1;
      near_dots_q <= near_dots_q << 1;
    end

    if (first_q != 6'd0) begin
      if (first_q[6]) begin
        opaque_q <= cell_i[7:0] != osd_pkg::TRANSPARENT;
        attribute_q <= cell_i[8];
        own_dots_q <= cell_i[7:0] == osd_pkg::SPACE ? 13'd0 : {1'b0, own_q};
        near_dots_q <= cell_i[7:0] == osd_pkg::SPACE ? 13'd0 : {1'b0, near_q};
      end
      if (first_q[1]) font_row_o <= top ? dot_row_i : dot_row_i - 5'd1;
      if (first_q[2]) font_row_o <= dot_row_i;
      if (first_q[3] && !bottom) font_row_o <= dot_row_i + 5'd1;
      if (first_q[3]) near_q <= top ? 12'd0 : font_dots_i;
      if (first_q[4]) own_q <= font_dots_i;
      if (first_q[5] && !bottom) near_q <= near_q | font_dots_i;
    end

    inside_q <= {inside_q[6:1], inside_i};
    first_q  <= {first_q[5:1], first_i};
    next_q   <= {next_q[5:1], next_i};

    if (rst_i) begin
      pixel_o  <= 5'd0;
      inside_q <= 7'd0;
    end
  end

`ifdef OSD_ASSERTIONS
  always_ff @(posedge clk_i) begin
    if (!rst_i && first_i) a_cell_outlasts_its_font_reads : assume (first_q == 6'd0);
  end
`endif
endmodule

`default_nettype wire
