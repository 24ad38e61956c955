// The screen's 12 x 24 cells, at 32 x row + column: one block RAM.
`default_nettype none

module osd_vram (
    input  wire        clk_i,
    // Write
    input  wire        write_i,
    input  wire  [8:0] write_address_i,
    input  wire  [8:0] write_data_i,
    // Read
    input  wire        read_i,
    input  wire  [8:0] read_address_i,
    output logic [8:0] read_data_o,
    // Observation
    input  wire  [8:0] peek_address_i,
    output wire  [8:0] peek_data_o
);
  localparam int CELLS = 32 * 12;

  logic [8:0] cells_q[0:CELLS-1];

  initial for (int i = 0; i < CELLS; i++) cells_q[i] = {1'b0, osd_pkg::TRANSPARENT};

  // Not always_ff, which may not share a variable with `initial`.
  always @(posedge clk_i) begin
    if (read_i) read_data_o <= cells_q[read_address_i];
    if (write_i) cells_q[write_address_i] <= write_data_i;
  end

  assign peek_data_o = cells_q[peek_address_i];
endmodule

`default_nettype wire
