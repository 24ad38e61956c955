-- Its name sorts after the file that needs it.
package volts is
  constant pedestal : natural := 120;
end package;
