// A bench of a user's own. It writes two letters, and prints CHA as a line of dots for each scan line.
module bench;
  logic clk = 0, por = 1, cs_n = 1, sclk = 1, sin = 1;
  wire cha;
  wire [3:0] level;

  lc74787 osd (
      .CLK(clk), .POR(por), .RST_N(1'b1), .CS_N(cs_n), .SCLK(sclk), .SIN(sin), .MUTE_N(1'b1),
      .CTRL2(1'b0), .CVIN(8'd0), .CVOUT(), .LEVEL(level), .PASS(), .CHA(cha), .BLK(), .HFTONOUT(),
      .SYNIN(1'b1), .SEPIN(1'b1), .SEPOUT(), .SYNCJDG(), .OSC_ON()
  );

  // Internal sync, the position, display on, and text from the first cell.
  localparam logic [103:0] FRAME = {88'hD1_02_A0_00_B0_20_C0_01_80_00_90, "Hi"};

  always #1 clk = !clk;

  initial begin
    #20 por = 0;
    #100 cs_n = 0;
    for (int n = 0; n < $bits(FRAME); n++) begin
      #32 {sclk, sin} = {1'b0, FRAME[$bits(FRAME)-8-n/8*8+n%8]};
      #32 sclk = 1;
    end
    #200 cs_n = 1;
    repeat (45) begin
      while (level == osd_pkg::SYNC) #2;
      while (level != osd_pkg::SYNC) #8 $write("%s", cha ? "#" : " ");
      $display;
    end
    $finish;
  end
endmodule
