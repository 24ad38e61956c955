// The datasheets' output and error-check tables: what becomes of each byte of a packet in each format.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module slicer_layout (
    input  wire         clk_i,
    input  wire         look_i,
    input  wire  [3:0]  format_i,     // the VPM code of the mode that reads only this format
    input  wire  [5:0]  number_i,     // the standards' byte number
    output logic        used_o,       // it is part of the result...
    output logic [3:0]  place_o,      // ...as this byte, from 0; in 8/30/2, as this nibble
    output logic        checked_o,    // it is protected, and under an EC bit or DCE
    output logic [3:0]  switch_o      // which ECV or ECP bit, from 0
);
  // Packet 8/30 (EN 300 706, 9.8) has the initial page, then a label or the time, then text.
  localparam int INITIAL_PAGE = 7, LABEL = 13, STATUS_TEXT = 32'(osd_pkg::STATUS_TEXT);
  localparam int STATUS_LENGTH = 10;  // a status mode reads one half of that text
  // A page header has its control bytes, then text. A header mode reads one quarter of that.
  localparam int HEADER_TEXT = 14, HEADER_LENGTH = 8;
  // VPS (EN 300 231) is read as its programme label, then the sound byte, then the programme type.
  localparam int VPS_SOUND = 5, VPS_LABEL = 11, VPS_TYPE = 15;

  // Rows of the table, as {used, checked, place, switch}.
  localparam logic [9:0] IGNORED = 10'd0, UNUSED = {2'b01, 8'd0};

  function automatic logic [9:0] used(input int place, input int switch_number);
    used = {2'b11, 8'(16 * place + switch_number)};
  endfunction

  function automatic logic [9:0] unprotected(input int place);
    unprotected = {2'b10, 8'(16 * place)};
  endfunction

  // Byte n, where the checks begin at byte `checked` and `length` bytes are read from `first` on.
  function automatic logic [9:0] characters(input int n, checked, first, length);
    if (n < checked || n >= first + length) characters = IGNORED;
    else characters = n < first ? UNUSED : used(n - first, n - first);
  endfunction

  function automatic logic [9:0] header(input int n, quarter);
    header = characters(n, HEADER_TEXT, HEADER_TEXT + quarter * HEADER_LENGTH, HEADER_LENGTH);
  endfunction

  function automatic logic [9:0] status(input int n, half);
    status = characters(n, INITIAL_PAGE, STATUS_TEXT + half * STATUS_LENGTH, STATUS_LENGTH);
  endfunction

  function automatic logic in_label(input int n);
    in_label = n >= LABEL && n < STATUS_TEXT;
  endfunction

  // The datasheets' order of a read, as runs of bytes: each one's first byte, and its first place.
  function automatic int pdc_place(input int n);  // 16-23, 14, 15, 24, 25, 13
    pdc_place = n >= 24 ? n - 24 + 10 : n >= 16 ? n - 16 : n >= 14 ? n - 14 + 8 : 12;
  endfunction

  function automatic int udt_place(input int n);  // 15-21, 13, 14, 22-25
    udt_place = n >= 22 ? n - 22 + 9 : n >= 15 ? n - 15 : n - 13 + 7;
  endfunction

  function automatic logic [9:0] row(input logic [3:0] format, input int n);
    case (format)
      osd_pkg::MODE_VPS:
      row = n == VPS_SOUND ? used(4, 0) : n == VPS_TYPE ? used(5, 5) :
          n >= VPS_LABEL ? used(n - VPS_LABEL, n - VPS_LABEL + 1) : UNUSED;
      osd_pkg::MODE_PDC:
      row = in_label(n) ? used(pdc_place(n), n - LABEL) : n >= INITIAL_PAGE && n < LABEL ? UNUSED : IGNORED;
      osd_pkg::MODE_UDT: row = in_label(n) ? unprotected(udt_place(n)) : IGNORED;
      osd_pkg::MODE_HEADER1: row = header(n, 3);
      osd_pkg::MODE_HEADER2: row = header(n, 1);
      osd_pkg::MODE_HEADER3: row = header(n, 2);
      osd_pkg::MODE_HEADER4: row = header(n, 0);
      osd_pkg::MODE_STATUS1: row = status(n, 0);
      osd_pkg::MODE_STATUS2: row = status(n, 1);
      // Format 1 has no protection where format 2 has its label.
      osd_pkg::MODE_STATUS3: row = in_label(n) ? IGNORED : status(n, 0);
      osd_pkg::MODE_STATUS4: row = in_label(n) ? IGNORED : status(n, 1);
      osd_pkg::MODE_WSS: row = used(n - 32'(osd_pkg::WSS_FIRST), 0);
      default: row = IGNORED;
    endcase
  endfunction

  // Block RAM holds it.
  logic [9:0] table_q[0:1023];
  initial for (int i = 0; i < 1024; i++) table_q[i] = row(i[9:6], i % 64);

  always_ff @(posedge clk_i) begin
    if (look_i) {used_o, checked_o, place_o, switch_o} <= table_q[{format_i, number_i}];
  end
endmodule

`default_nettype wire
