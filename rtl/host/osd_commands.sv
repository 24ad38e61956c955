// Executes the host's bytes: the registers, character writes, RAMERS and SYSRST.
// It runs on the gated clock: osd_clock_gate.
`default_nettype none

module osd_commands (
    input  wire              clk_i,
    input  wire              por_i,
    input  wire              rst_i,
    // Options
    /* verilator lint_off UNUSEDSIGNAL */
    input  wire       [31:0] has_i,
    input  wire [osd_pkg::MAP_BITS-1:0] map_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire              no_row_wrap_i,
    input  wire              reset_erases_i,
    input  wire              printed_command1_i,
    // Serial
    input  wire              cs_i,
    input  wire              valid_i,
    input  wire        [7:0] byte_i,
    // I2C
    input  wire              i2c_start_i,
    input  wire              i2c_valid_i,
    input  wire        [7:0] i2c_byte_i,
    // Registers
    output osd_pkg::regs_t   regs_o,
    // VRAM
    output logic             write_o,
    output logic       [8:0] address_o,
    output logic       [8:0] data_o
);
  localparam int CHARACTERS = 1, DISPLAY = 4, FIRST_F = 7, LINE_A = 8, LINE_C = 10;  // commands
  localparam int FIRST_SLICER = 13, LAST_SLICER = 17;
  localparam logic [4:0] NO_COMMAND = 5'd31;
  localparam logic [7:0] I2C_FIRST = 8'hF5, I2C_LAST = 8'hF9;  // the slicer's commands on that port
  localparam logic [13:0] LAST_ERASE_CLOCK = 14'd13499;  // 500 us

  // Command n has word n of the registers. These are places in a word.
  localparam int WORD = 16, FIRST_BYTE = 8, LN = 3;

  // Which bits of each command the chip has, and whether its serial port takes the command.
  wire [4*osd_pkg::COMMANDS-1:0] first_bits;
  wire [7*osd_pkg::COMMANDS-1:0] second_bits;
  wire [osd_pkg::COMMANDS-1:0] on_serial;

  genvar c;
  generate
    for (c = 0; c < osd_pkg::COMMANDS; c++) begin : gen_command
      localparam int ENTRY = 12 * (osd_pkg::COMMANDS - 1 - c);
      assign first_bits[4*c+:4] = map_i[ENTRY+8+:4];
      assign second_bits[7*c+:7] = map_i[ENTRY+:7];
      assign on_serial[c] = map_i[ENTRY+:12] != 12'd0 &&
          !(has_i[osd_pkg::I2C_PORT] && c >= FIRST_SLICER && c <= LAST_SLICER);
    end
  endgenerate

  // F0 to FF stand for the commands from 7 on.
  wire [15:0] known_f = 16'(on_serial >> FIRST_F);

  function automatic logic [4:0] command_of(input logic [6:0] first, input logic data_in_f,
                                            input logic [15:0] known);
    if (first[6:4] != 3'(FIRST_F)) command_of = {2'b00, first[6:4]};
    else if (data_in_f) command_of = 5'(FIRST_F) + {3'd0, first[3:2]};
    else command_of = known[first[3:0]] ? 5'(FIRST_F) + {1'b0, first[3:0]} : NO_COMMAND;
  endfunction

  // LN counts rows from 1, and 12 to 15 all name the last.
  function automatic logic same_row(input logic [3:0] a, input logic [3:0] b);
    same_row = a != 4'd0 && (a == b || (&a[3:2] && &b[3:2]));
  endfunction

  // RAMERS visits a cell every 32 clocks, so its count is {row, column, step}.
  function automatic logic erases_a_cell(input logic [3:2] row, input logic [4:3] column,
                                         input logic [4:0] step);
    erases_a_cell = step == 5'd0 && row != 2'b11 && column != 2'b11;
  endfunction

  logic [13:0] erase_q;

  wire data_in_f = has_i[osd_pkg::DATA_IN_F_COMMANDS];
  wire seven_bit_codes =
      has_i[osd_pkg::SEVEN_BIT_CODES] || (has_i[osd_pkg::MISPRINTED_CODES] && printed_command1_i);

  always_ff @(posedge clk_i) begin
    write_o <= 1'b0;
    if (rst_i || regs_o.SYSRST) begin
      regs_o <= 320'd0;
      regs_o.SYSRST <= !rst_i && !cs_i;
      regs_o.RAMERS <= rst_i && !por_i && reset_erases_i;
      erase_q <= 14'd0;
    end else begin
      if (regs_o.RAMERS) begin
        write_o <= erases_a_cell(erase_q[13:12], erase_q[9:8], erase_q[4:0]);
        address_o <= erase_q[13:5];
        data_o <= {1'b0, osd_pkg::TRANSPARENT};
        regs_o.RAMERS <= erase_q != LAST_ERASE_CLOCK;
        erase_q <= erase_q == LAST_ERASE_CLOCK ? 14'd0 : erase_q + 14'd1;
      end

      if (valid_i && regs_o.COMMAND == 5'(CHARACTERS)) begin
        if (!regs_o.RAMERS) begin
          write_o <= regs_o.V <= osd_pkg::LAST_ROW && regs_o.H <= osd_pkg::LAST_COLUMN;
          address_o <= {regs_o.V, regs_o.H};
          // 7E and 7F are stored as FE and FF, so that one rule serves every chip from here on.
          data_o <= seven_bit_codes ? {byte_i[7], &byte_i[6:1], byte_i[6:0]} : {regs_o.AT, byte_i};
        end
        regs_o.H <= regs_o.H < osd_pkg::LAST_COLUMN ? regs_o.H + 5'd1 : 5'd0;
        if (regs_o.H >= osd_pkg::LAST_COLUMN) begin
          if (regs_o.V < osd_pkg::LAST_ROW) regs_o.V <= regs_o.V + 4'd1;
          else regs_o.V <= no_row_wrap_i ? osd_pkg::LAST_ROW + 4'd1 : 4'd0;
        end
      end else if (valid_i && byte_i[7]) begin  // a first byte
        regs_o.COMMAND <= command_of(byte_i[6:0], data_in_f, known_f);
        for (int n = 0; n < osd_pkg::COMMANDS; n++) begin
          if (n != DISPLAY && command_of(byte_i[6:0], data_in_f, known_f) == 5'(n))
            regs_o[WORD*n+FIRST_BYTE+:4] <= byte_i[3:0] & first_bits[4*n+:4];
        end
        if (byte_i[6:4] == 3'(DISPLAY)) begin  // RAMERS can be set, but only clears itself
          regs_o.TSTMOD <= byte_i[3];
          if (byte_i[2]) regs_o.RAMERS <= 1'b1;
          regs_o.OSCSTP <= byte_i[1];
          regs_o.SYSRST <= byte_i[0];
        end
      end else if (valid_i) begin  // a second byte
        for (int n = LINE_A; n <= LINE_C; n++) begin
          if (has_i[osd_pkg::ONE_HUE_A_ROW] && regs_o.COMMAND >= 5'(LINE_A) &&
              regs_o.COMMAND <= 5'(LINE_C) && same_row(byte_i[LN+:4], regs_o[WORD*n+LN+:4]))
            regs_o[WORD*n+:7] <= 7'd0;
        end
        for (int n = 0; n < osd_pkg::COMMANDS; n++) begin
          if (n != CHARACTERS && regs_o.COMMAND == 5'(n) && on_serial[n])
            regs_o[WORD*n+:7] <= byte_i[6:0] & second_bits[7*n+:7];
        end
      end
      if (cs_i) regs_o.COMMAND <= 5'd0;

      if (i2c_start_i) regs_o.I2C_COMMAND <= 5'd0;
      if (i2c_valid_i && i2c_byte_i[7]) begin
        regs_o.I2C_COMMAND <= i2c_byte_i >= I2C_FIRST && i2c_byte_i <= I2C_LAST ?
            5'(FIRST_SLICER) - 5'(I2C_FIRST[3:0]) + 5'(i2c_byte_i[3:0]) : 5'd0;
      end else if (i2c_valid_i) begin
        for (int n = FIRST_SLICER; n <= LAST_SLICER; n++) begin
          if (regs_o.I2C_COMMAND == 5'(n)) regs_o[WORD*n+:7] <= i2c_byte_i[6:0] & second_bits[7*n+:7];
        end
      end
    end
  end

`ifdef OSD_ASSERTIONS
  always_ff @(posedge clk_i) begin
    if (!por_i && write_o)
      writes_stay_on_the_screen :
      assert (address_o[8:5] <= osd_pkg::LAST_ROW && address_o[4:0] <= osd_pkg::LAST_COLUMN);
  end
`endif
endmodule

`default_nettype wire
