// The logic outputs, and what each chip's select bits put on them.
`default_nettype none

module osd_pins (
    input  wire            clk_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire     [31:0] has_i,
    input  osd_pkg::regs_t regs_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire            rst_pin_i,
    input  wire            cs_i,
    // Sources
    input  wire            crystal_i,
    input  wire            lc_i,
    input  wire            low_i,
    input  wire            locked_i,
    input  wire            present_i,
    input  wire            internal_i,
    input  wire            second_i,
    input  wire            in_rows_i,
    input  wire            cha_i,
    input  wire            blk_i,
    input  wire            cvcr_i,
    input  wire            halftone_i,
    input  wire            dav_ni,
    input  wire            window_i,
    // Pins
    output logic           cha_o,
    output logic           blk_o,
    output logic           cvcr_on_o,
    output logic           osc_on_o,
    output logic           syncjdg_o,
    output logic           hftonout_o,
    output logic           sepout_o
);
  always_ff @(posedge clk_i) begin
    cha_o <= cha_i;
    blk_o <= blk_i;
    cvcr_on_o <= cvcr_i;
    osc_on_o <= !regs_i.OSCSTP || internal_i || regs_i.DSPON;

    hftonout_o <= has_i[osd_pkg::HFTONOUT_PIN] && (rst_pin_i ? halftone_i : crystal_i);

    if (!rst_pin_i && has_i[osd_pkg::HFTONOUT_PIN]) syncjdg_o <= lc_i;
    else if (!rst_pin_i && !cs_i) syncjdg_o <= crystal_i;
    else if (regs_i.SEL2) syncjdg_o <= has_i[osd_pkg::SEL2_SHOWS_LOCK] ? locked_i : !second_i;
    else syncjdg_o <= regs_i.HLFTON ? halftone_i : present_i;

    if (regs_i.SEL0 && regs_i.MOD0) sepout_o <= in_rows_i;  // the ST pulse
    else if (has_i[osd_pkg::SEPOUT_SHOWS_SLICER])
      sepout_o <= regs_i.SEL0 ? !low_i : regs_i.MOD0 ? window_i : dav_ni;
    else if (regs_i.SEL0) sepout_o <= 1'b1;
    else sepout_o <= low_i == regs_i.HSYSEL && !(regs_i.MOD0 && has_i[osd_pkg::MOD0_STOPS_SEPOUT]);
  end
endmodule

`default_nettype wire
