// Clocks osd_bench under Icarus. The system calls are in vpi.c.
`default_nettype none

module osd_icarus;
  localparam int LOAD_WORDS = 4610, POWER_ON_CLOCKS = 4;

  logic clk = 1'b0, load_clk = 1'b0;
  logic [31:0] pins_in;
  logic [12:0] load_address;
  logic [63:0] load_data;
  wire [31:0] pins_out, this_cell;
  wire [63:0] probe;
  wire [319:0] registers;

  osd_bench bench (
      .clk_i(clk), .pins_i(pins_in), .pins_o(pins_out),
      .probe_o(probe), .registers_o(registers), .cell_o(this_cell),
      .load_clk_i(load_clk), .load_address_i(load_address), .load_data_i(load_data)
  );

  initial begin
    for (int address = 0; address < LOAD_WORDS; address++) begin
      load_address = 13'(address);
      $osd_load(load_data);
      #1 load_clk = 1'b1;
      #1 load_clk = 1'b0;
    end
    $osd_power_on(pins_in);
    repeat (POWER_ON_CLOCKS) begin
      #1 clk = 1'b1;
      #1 clk = 1'b0;
    end
    forever begin
      $osd_take(pins_in);
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      $osd_give(pins_out, probe, registers, this_cell);
    end
  end
endmodule

`default_nettype wire
