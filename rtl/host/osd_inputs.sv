// Brings every pin from outside into the clock domain.
// event_clk_i is the gated clock, which may stop eight clocks after busy_o falls: osd_clock_gate.
`default_nettype none

module osd_inputs #(
    parameter int WIDTH = 1,
    parameter logic [WIDTH-1:0] IDLE = '1
) (
    input  wire              clk_i,
    input  wire              event_clk_i,
    input  wire              por_i,
    output wire              busy_o,
    // Logic
    input  wire  [WIDTH-1:0] pins_i,
    output logic [WIDTH-1:0] pins_o,
    // Video: the ADC runs on our clock, so one register is enough
    input  wire  [      7:0] cvin_i,
    output logic [      7:0] sample_o
);
  logic [WIDTH-1:0] unsettled_q;

  assign busy_o = pins_o != unsettled_q;

  always_ff @(posedge clk_i) begin
    unsettled_q <= por_i ? IDLE : pins_i;
    sample_o <= por_i ? 8'd0 : cvin_i;
  end

  always_ff @(posedge event_clk_i) pins_o <= por_i ? IDLE : unsettled_q;
endmodule

`default_nettype wire
