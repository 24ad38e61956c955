// Phase accumulators that stand for the crystal and, on the test pin, the LC oscillator.
`default_nettype none

module osd_oscillators (
    input  wire        clk_i,
    input  wire        por_i,
    input  wire        rst_pin_i,
    // Frequencies
    input  wire [ 1:0] fsc_i,
    input  wire [10:0] dot_step_i,
    // Phases
    output wire [ 5:0] subcarrier_o,
    output wire        crystal_o,
    output wire        lc_o
);
  // In 2^24ths of 27 MHz: each within 1 Hz.
  function automatic logic [23:0] step_of(input logic [1:0] fsc);
    case (fsc)
      osd_pkg::FSC_NTSC:  step_of = 24'd2224252;  // 3,579,545.45 Hz
      osd_pkg::FSC_PAL_M: step_of = 24'd2221808;  // 3,575,611.89
      osd_pkg::FSC_443:   step_of = 24'd2754955;  // 4,433,618.75
      default:            step_of = 24'd2225812;  // 3,582,056.25
    endcase
  endfunction

  wire  [23:0] step = step_of(fsc_i);
  logic [23:0] phase_q;
  logic [11:0] lc_phase_q;
  logic was_reset_q;

  assign subcarrier_o = phase_q[23:18];
  assign crystal_o = phase_q[22];
  assign lc_o = lc_phase_q[11];

  // Both run during a reset, when the datasheets put them on pins.
  always_ff @(posedge clk_i) begin
    phase_q <= por_i || (was_reset_q && rst_pin_i) ? 24'd0 : phase_q + step;
    lc_phase_q <= por_i || rst_pin_i ? 12'd0 : lc_phase_q + {1'b0, dot_step_i};
    was_reset_q <= !por_i && !rst_pin_i;
  end
endmodule

`default_nettype wire
