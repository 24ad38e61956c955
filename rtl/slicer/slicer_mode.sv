// Decodes VPM, the slicer's mode, and marks the fields.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_mode (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         sixteen_modes_i,  // without it, modes 12 to 15 want nothing
    input  wire  [ 3:0] vpm_i,
    input  wire  [ 8:0] line_i,
    // Mode
    output logic [ 3:0] vpm_o,
    output logic        changed_o,
    output logic        automatic_o,
    output logic        want_vps_o,
    output logic        want_teletext_o,
    output logic        want_wss_o,
    output logic        field_o
);
  // {automatic, VPS, teletext, WSS}
  localparam logic [3:0] NOTHING = 4'b0000, EITHER = 4'b1110;
  localparam logic [3:0] ONLY_VPS = 4'b0100, ONLY_TELETEXT = 4'b0010, ONLY_WSS = 4'b0001;

  function automatic logic [3:0] wants(input logic [3:0] vpm, input logic sixteen_modes);
    case (vpm)
      osd_pkg::MODE_VPS: wants = ONLY_VPS;
      osd_pkg::MODE_AUTOMATIC1: wants = EITHER;
      osd_pkg::MODE_WSS: wants = sixteen_modes ? ONLY_WSS : NOTHING;
      osd_pkg::MODE_AUTOMATIC2, osd_pkg::MODE_AUTOMATIC3, osd_pkg::MODE_AUTOMATIC4:
      wants = sixteen_modes ? EITHER : NOTHING;
      default: wants = ONLY_TELETEXT;
    endcase
  endfunction

  logic top_q;

  always_ff @(posedge clk_i) begin
    changed_o <= 1'b0;
    if (rst_i) begin
      vpm_o <= osd_pkg::MODE_VPS;
      {automatic_o, want_vps_o, want_teletext_o, want_wss_o} <= ONLY_VPS;
    end else if (vpm_i != vpm_o) begin
      vpm_o <= vpm_i;
      changed_o <= 1'b1;
      {automatic_o, want_vps_o, want_teletext_o, want_wss_o} <= wants(vpm_i, sixteen_modes_i);
    end
    top_q   <= line_i == 9'd0;
    field_o <= line_i == 9'd0 && !top_q;
  end
endmodule

`default_nettype wire
