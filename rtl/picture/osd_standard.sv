// The television standard that NP2..0 and CTRL2 select.
`default_nettype none

module osd_standard (
    input  wire       six_standards_i,
    input  wire       pal_crystal_i,
    input  wire [2:0] np_i,
    input  wire       ctrl2_i,
    output wire       set_625_o,
    output wire       pal_o,
    output wire [1:0] fsc_o
);
  logic [3:0] row;
  assign {set_625_o, pal_o, fsc_o} = row;

  always @* begin
    if (!six_standards_i) begin
      row = {np_i[0], np_i[1], np_i[1] || pal_crystal_i ? osd_pkg::FSC_443 : osd_pkg::FSC_NTSC};
    end else begin
      case (ctrl2_i ? 3'b001 : np_i)
        3'b000:         row = {2'b00, osd_pkg::FSC_NTSC};
        3'b001:         row = {2'b01, osd_pkg::FSC_PAL_M};
        3'b100:         row = {2'b00, osd_pkg::FSC_443};  // NTSC 4.43
        3'b101:         row = {2'b01, osd_pkg::FSC_443};  // PAL 60
        3'b010, 3'b110: row = {2'b11, osd_pkg::FSC_443};
        default:        row = {2'b11, osd_pkg::FSC_PAL_N};
      endcase
    end
  end
endmodule

`default_nettype wire
