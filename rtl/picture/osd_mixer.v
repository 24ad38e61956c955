// Chooses each clock's level and hue from the zone, the text and the display modes.
`default_nettype none

module osd_mixer (
    input  wire              clk_i,
    input  wire              por_i,
    // Options
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire       [31:0] has_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire              other_fallback_i,
    input  wire              black_background_i,
    input  wire              egl_swap_i,
    input  wire              colour_fill_i,
    // Settings
    /* verilator lint_off UNUSEDSIGNAL */
    input  osd_regs_t        regs_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire              mute_i,
    input  wire              pal_i,
    // Raster
    input  wire              internal_i,
    input  wire              inverted_i,
    input  wire        [5:4] fields_i,
    input  wire        [1:0] zone_i,
    input  wire        [5:0] subcarrier_i,
    // Text
    /* verilator lint_off UNUSEDSIGNAL */
    input  osd_line_t        line_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  osd_pixel_t       pixel_i,
    // Mix
    output logic       [3:0] level_o,
    output logic       [5:0] phase_o,
    output logic             cha_o,
    output logic             blk_o,
    output logic             cvcr_o,
    output logic             halftone_o
);
  localparam logic [2:0] CYAN = 3'd0, YELLOW = 3'd1, RED = 3'd2, BLUE = 3'd3;
  localparam logic [2:0] CYAN_BLUE = 3'd4, GREEN = 3'd5, ORANGE = 3'd6;
  localparam logic [1:0] BLK_OFF = 2'd0, BLK_BORDER = 2'd2, BLK_FILL = 2'd3;
  localparam logic [2:0] PAL_BURST_ANGLE = 3'd3, NTSC_BURST_ANGLE = 3'd4;

  // In eighths of a turn from the +U axis.
  function automatic logic [2:0] angle_of(input logic [2:0] hue);
    case (hue)
      CYAN:      angle_of = 3'd6;
      YELLOW:    angle_of = 3'd4;
      RED:       angle_of = 3'd2;
      BLUE:      angle_of = 3'd0;
      CYAN_BLUE: angle_of = 3'd7;
      GREEN:     angle_of = 3'd5;
      ORANGE:    angle_of = 3'd3;
      default:   angle_of = 3'd1;  // magenta
    endcase
  endfunction

  wire active = zone_i == osd_pkg::ZONE_ACTIVE;
  wire shown = regs_i.DSPON && active;
  wire in_cell = shown && pixel_i.in_cell;
  wire blink = regs_i.BK0 && (regs_i.BK1 ? fields_i[5] : fields_i[4]);
  wire hidden = pixel_i.attribute && blink && !regs_i.RV;
  wire reversed = in_cell && pixel_i.attribute && regs_i.RV && !blink;
  wire swapped = reversed && !(internal_i && line_i.sel && line_i.mod);
  wire lit = in_cell && (swapped ? !pixel_i.dot : pixel_i.dot && !hidden);
  wire border = in_cell && regs_i.BLK == BLK_BORDER && !reversed && !hidden && !pixel_i.dot &&
      (pixel_i.side || pixel_i.near_by);
  wire fill = regs_i.BLK == BLK_FILL && (regs_i.BLK2 ? shown : in_cell);

  wire [2:0] asked = shown && line_i.background && !(reversed && line_i.sel) ? line_i.hue : regs_i.PH;
  wire lacks_hues = has_i[osd_pkg::HUES_NEED_FS] && !regs_i.FS;
  wire [2:0] hue = !has_i[osd_pkg::NTSC_HUES] && !pal_i ? BLUE :
      lacks_hues && asked == CYAN_BLUE ? (other_fallback_i ? BLUE : CYAN) :
      lacks_hues && asked == ORANGE ? (other_fallback_i ? YELLOW : RED) : asked;
  wire blue_levels = hue == BLUE || (has_i[osd_pkg::RSHLV2] && regs_i.RSHLV2_NP2);
  wire [2:0] angle = zone_i != osd_pkg::ZONE_BURST ? angle_of(hue) :
      pal_i ? PAL_BURST_ANGLE : NTSC_BURST_ANGLE;

  always_ff @(posedge clk_i) begin
    if (regs_i.MUT || mute_i) level_o <= osd_pkg::PEDESTAL;
    else if (lit) level_o <= osd_pkg::CHARACTER;
    else if (border)
      level_o <= regs_i.EGL && pixel_i.side != egl_swap_i ? osd_pkg::BORDER1 : osd_pkg::BORDER0;
    else if (!internal_i) level_o <= fill ? osd_pkg::BORDER0 : osd_pkg::VIDEO;
    else if (zone_i == osd_pkg::ZONE_SYNC) level_o <= osd_pkg::SYNC;
    else if (zone_i == osd_pkg::ZONE_BURST && !(regs_i.BCL && regs_i.CB)) level_o <= osd_pkg::BURST;
    else if (!active || (colour_fill_i && !fill)) level_o <= osd_pkg::PEDESTAL;
    else if (!colour_fill_i && fill && !regs_i.BLK2) level_o <= osd_pkg::BORDER0;
    else if (!regs_i.BCL) level_o <= blue_levels ? osd_pkg::BLUE : osd_pkg::COLOUR;
    else if (black_background_i) level_o <= osd_pkg::PEDESTAL;
    else level_o <= blue_levels ? osd_pkg::BLUE_GREY : osd_pkg::COLOUR_GREY;

    // Only internal sync has colour.
    if (internal_i) phase_o <= subcarrier_i + {pal_i && inverted_i ? -angle : angle, 3'd0};

    cha_o <= lit;
    blk_o <= regs_i.BLK != BLK_OFF && (lit || border || fill);
    cvcr_o <= regs_i.CINCTL && (regs_i.CINSEL ? active : lit || border);
    halftone_o <= shown && line_i.background;

    if (por_i) begin
      level_o <= osd_pkg::PEDESTAL;
      {cha_o, blk_o, cvcr_o, halftone_o} <= 4'd0;
    end
  end
endmodule

`default_nettype wire
