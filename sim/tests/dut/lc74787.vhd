-- The least that has the chip's ports: it passes video, and mutes it.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

ENTITY LC74787 is
  port (
    clk, por, rst_n, mute_n, ctrl2, cs_n, sclk, sin, sepin, synin : in std_logic;
    cvin : in std_logic_vector(7 downto 0);
    CVOUT : out std_logic_vector(8 downto 0);
    level : out std_logic_vector(3 downto 0);
    pass, cha, blk, hftonout, syncjdg, sepout, osc_on : out std_logic
  );
end entity;

architecture least of lc74787 is
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if mute_n = '0' then
        cvout <= std_logic_vector(to_unsigned(work.volts.pedestal, 9));
      else
        cvout <= std_logic_vector(resize(unsigned(cvin), 9) + 56);
      end if;
      pass <= mute_n;
    end if;
  end process;
  level <= "1010" when mute_n = '1' else "0001";
  cha <= '0';
  blk <= '0';
  hftonout <= '0';
  syncjdg <= '0';
  sepout <= '1';
  osc_on <= '1';
end architecture;
