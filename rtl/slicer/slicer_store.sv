// Three pages of results: the latest, the one being read, and a spare for the packet coming in.
// A read keeps its page to the end, so it never mixes two packets, and no packet waits for a read.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_store (
    input  wire         clk_i,
    input  wire         rst_i,
    input  wire         dav_at_end_i,
    input  wire         changed_i,     // the mode
    // Packet
    input  wire         open_i,
    input  wire  [3:0]  slot_i,
    output wire  [7:0]  old_o,
    input  wire         write_i,
    input  wire  [7:0]  new_i,
    input  wire         commit_i,
    // Port
    input  wire         start_i,
    input  wire         reading_i,
    input  wire         next_i,
    output wire         bit_o,         // follows start_i and next_i in two clocks
    output logic        fresh_o,       // no read has started on the latest result
    output logic        dav_no
);
  localparam logic [1:0] BLANK = 2'd3;  // stands for all FF, until the first packet
  localparam logic [6:0] END_BIT = 7'd104;

  logic [7:0] pages_q[0:63];
  logic [1:0] latest_q, read_q, spare_q;
  logic [7:0] old_q, byte_q;
  logic [6:0] position_q;
  logic taken_q;  // the read in progress started on a fresh result

  assign old_o = latest_q == BLANK ? 8'hFF : old_q;
  assign bit_o = read_q == BLANK || byte_q[~position_q[2:0]];

  always_ff @(posedge clk_i) begin
    if (write_i) pages_q[{spare_q, slot_i}] <= new_i;
    old_q <= pages_q[{latest_q, slot_i}];
    if (reading_i) byte_q <= pages_q[{read_q, position_q[6:3]}];
  end

  always_ff @(posedge clk_i) begin
    if (open_i)
      spare_q <= latest_q != 2'd0 && read_q != 2'd0 ? 2'd0 : latest_q != 2'd1 && read_q != 2'd1 ? 2'd1 : 2'd2;
    if (start_i) begin
      read_q <= latest_q;
      position_q <= 7'd0;
      taken_q <= fresh_o;
      fresh_o <= 1'b0;
    end else if (!reading_i) begin
      taken_q <= 1'b0;
    end else if (next_i && position_q != END_BIT) begin
      position_q <= position_q + 7'd1;
    end
    if (commit_i) begin
      latest_q <= spare_q;
      fresh_o  <= 1'b1;
    end
    if (changed_i) fresh_o <= 1'b0;
    dav_no <= !(fresh_o || dav_at_end_i && taken_q);
    if (rst_i) begin
      {latest_q, read_q} <= {BLANK, BLANK};
      {fresh_o, taken_q, dav_no} <= 3'b001;
    end
  end

`ifdef OSD_ASSERTIONS
  always_ff @(posedge clk_i) begin
    if (!rst_i && write_i) writes_go_to_a_spare_page : assert (spare_q != latest_q && spare_q != read_q);
  end
`endif
endmodule

`default_nettype wire
