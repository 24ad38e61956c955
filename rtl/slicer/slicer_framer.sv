// Steps through one line: waits for the filter, hunts for the framing code, then gathers elements
// into bits and bits into bytes.
// It runs on the gated clock, which may stop eight clocks after busy_o falls: osd_clock_gate.
`default_nettype none

module slicer_framer (
    input  wire                clk_i,
    input  wire                rst_i,
    output wire                busy_o,
    // Settings
    input  wire         [ 1:0] kind_i,
    input  wire                hbs1_i,      // forgive one bit of teletext's framing code
    input  wire                hbs2_i,      // compare four more elements of the run-in
    // Elements
    input  wire                armed_i,
    input  wire                valid_i,
    input  wire  signed [10:0] element_i,
    // Stage of the line
    output wire                run_o,
    output wire                warming_o,
    output wire                porch_o,
    output wire                data_o,
    output wire                missed_o,
    output wire                finished_o,
    // Bytes
    output logic               valid_o,
    output logic               first_o,
    output logic        [ 1:0] kind_o,
    output logic        [ 7:0] byte_o,
    output logic               weak_o       // a biphase bit of this byte had halves too much alike
);
  // Ages, in clocks. Each deadline is 1.5 us after the framing code is due.
  localparam logic [8:0] WARM_END = 9'd15, PORCH_END = 9'd111;
  localparam logic [8:0] TELETEXT_DEADLINE = 9'd272, VPS_DEADLINE = 9'd416, WSS_DEADLINE = 9'd488;
  // The end of the run-in and the framing code, as elements. HBS2 compares the oldest four too.
  localparam logic [23:0] TELETEXT_CODE = 24'h0AAAE4, VPS_CODE = 24'hAA8A99, WSS_CODE = 24'h1E3C1F;
  localparam logic [23:0] LAST_16 = 24'h00FFFF, LAST_20 = 24'h0FFFFF, LAST_24 = 24'hFFFFFF;
  localparam logic [3:0] WSS_LAST_BIT = 4'd13;

  logic warming_q, porch_q, hunting_q, data_q;
  logic [8:0] age_q;
  logic run_q, found_q, overdue_q;

  assign busy_o = run_q || warming_q || porch_q || hunting_q || data_q;

  assign run_o = run_q;
  assign warming_o = warming_q;
  assign porch_o = porch_q;
  assign data_o = data_q;
  assign missed_o = overdue_q && hunting_q;

  always_ff @(posedge clk_i) begin
    if (rst_i || missed_o || finished_o) begin
      {run_q, warming_q, porch_q, hunting_q, data_q} <= 5'd0;
    end else if (run_q) begin
      age_q <= age_q + 9'd1;
      overdue_q <= age_q == (kind_i == osd_pkg::TELETEXT ? TELETEXT_DEADLINE :
                             kind_i == osd_pkg::VPS ? VPS_DEADLINE : WSS_DEADLINE);
      if (warming_q && age_q == WARM_END) {warming_q, porch_q} <= 2'b01;
      if (porch_q && age_q == PORCH_END) {porch_q, hunting_q} <= 2'b01;
      if (hunting_q && found_q) {hunting_q, data_q} <= 2'b01;
    end else if (kind_i != osd_pkg::NO_KIND) begin
      {run_q, warming_q} <= 2'b11;
      age_q <= 9'd0;
    end
  end

  function automatic logic two_or_more(input logic [5:0] bits);
    two_or_more = |(bits & {|bits[4:0], |bits[3:0], |bits[2:0], |bits[1:0], bits[0], 1'b0});
  endfunction

  // Whether the latest elements are the kind's code, with at most one wrong.
  function automatic logic framed(input logic [23:0] elements, input logic [1:0] kind,
                                  input logic hbs1, input logic hbs2);
    logic [23:0] wrong;
    logic [5:0] one, two;  // are wrong, in each group of four
    case (kind)
      osd_pkg::TELETEXT: wrong = (elements ^ TELETEXT_CODE) & (hbs2 ? LAST_20 : LAST_16);
      osd_pkg::VPS:      wrong = (elements ^ VPS_CODE) & (hbs2 ? LAST_24 : LAST_20);
      default:           wrong = (elements ^ WSS_CODE) & (hbs2 ? LAST_24 : LAST_20);
    endcase
    for (int group = 0; group < 6; group++) begin
      one[group] = |wrong[4*group+:4];
      two[group] = two_or_more({2'd0, wrong[4*group+:4]});
    end
    framed = two == 6'd0 && !two_or_more(one) && (kind != osd_pkg::TELETEXT || hbs1 || one[1:0] == 2'd0);
  endfunction

  logic [23:0] elements_q;

  always_ff @(posedge clk_i) begin
    if (warming_q) begin
      elements_q <= 24'd0;
      found_q <= 1'b0;
    end else if (porch_q || hunting_q) begin
      if (valid_i) elements_q <= {elements_q[22:0], !element_i[10]};
      found_q <= armed_i && framed(elements_q, kind_i, hbs1_i, hbs2_i);
    end
  end

  // A bit is the sign of its first half less its second: 1 + 0 elements, 1 + 1, or 3 + 3.
  logic signed [13:0] sum_q;
  logic [2:0] element_count_q;
  logic summed_q;

  always_ff @(posedge clk_i) begin
    if (!data_q) begin
      element_count_q <= 3'd0;
      summed_q <= 1'b0;
      sum_q <= 14'd0;
    end else if (valid_i) begin
      sum_q <= element_count_q >= (kind_i == osd_pkg::WSS ? 3'd3 : 3'd1)
          ? sum_q - 14'(element_i) : sum_q + 14'(element_i);
      summed_q <= element_count_q == (kind_i == osd_pkg::WSS ? 3'd5 : kind_i == osd_pkg::VPS ? 3'd1 : 3'd0);
      element_count_q <= element_count_q + 3'd1;
    end else if (summed_q) begin
      element_count_q <= 3'd0;
      summed_q <= 1'b0;
      sum_q <= 14'd0;
    end
  end

  // Halves are too much alike within 16 codes (VPS), or 32 over three elements (WSS).
  function automatic logic faint(input logic [13:5] sum, input logic wss);
    faint = (sum[13:6] == 8'h00 || sum[13:6] == 8'hFF) && (wss || sum[6] == sum[5]);
  endfunction

  logic [8:0] bit_count_q;
  logic [6:0] bits_q;
  logic weak_q, last_q;

  assign finished_o = last_q;

  always_ff @(posedge clk_i) begin
    valid_o <= 1'b0;
    last_q  <= 1'b0;
    if (rst_i || !data_q) begin
      bit_count_q <= 9'd0;
      weak_q <= 1'b0;
    end else if (summed_q) begin
      bit_count_q <= bit_count_q + 9'd1;
      bits_q <= {bits_q[5:0], !sum_q[13]};
      weak_q <= weak_q || faint(sum_q[13:5], kind_i == osd_pkg::WSS);
      if (kind_i == osd_pkg::WSS && bit_count_q[3:0] == WSS_LAST_BIT) begin
        {valid_o, last_q} <= 2'b11;
        byte_o <= {bits_q[4:0], !sum_q[13], 2'b00};
      end else if (bit_count_q[2:0] == 3'd7) begin
        valid_o <= 1'b1;
        last_q <= bit_count_q[8:3] == (kind_i == osd_pkg::VPS ? osd_pkg::VPS_LAST - osd_pkg::VPS_FIRST :
                                       osd_pkg::TELETEXT_LAST - osd_pkg::TELETEXT_FIRST);
        byte_o <= {bits_q, !sum_q[13]};
        weak_q <= 1'b0;
      end
      first_o <= bit_count_q[8:3] == 6'd0;
      kind_o <= kind_i;
      weak_o <= weak_q || faint(sum_q[13:5], kind_i == osd_pkg::WSS);
    end
  end

`ifdef OSD_ASSERTIONS
  localparam logic [8:0] FILTER_CLOCKS = 9'd13;  // from a sample to the last output that it touches

  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      one_stage_at_a_time : assert (3'(warming_q) + 3'(porch_q) + 3'(hunting_q) + 3'(data_q) == 3'(run_q));
      if (porch_q) the_filter_is_full_by_the_porch : assert (age_q > FILTER_CLOCKS && age_q <= PORCH_END);
      if (data_q && summed_q) elements_are_never_on_adjacent_clocks : assume (!valid_i);
    end
  end
`endif
endmodule

`default_nettype wire
