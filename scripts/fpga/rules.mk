# The FPGA flow: docs/fpga.md. The user's words reach the scripts through the environment, so that
# the shell never parses them. Without CHIP, each target does all three.
FPGA = $(Q)OSDSIM_BUILD=$(call quoted,$(abspath $(BUILD))) PYTHONPATH=scripts $(PYTHON) -B -m fpga

.PHONY: fpga fpga-report fpga-netlist fpga-board fpga-families fpga-spice setup-fpga setup-spice
fpga: $(OSDSIM) | setup-fpga ## build build/fpga/BOARD/CHIP.bin or .fs; takes BOARD, CHIP, FONT, OPTIONS, SELF_TEST and SEED
	$(FPGA).bitstream --board="$$BOARD" --chip="$$CHIP" --font="$$FONT" --options="$$OPTIONS" \
	    --self-test="$$SELF_TEST" --seed="$$SEED"

fpga-report: $(OSDSIM) | setup-fpga ## cells, RAM and Fmax on five seeds or on SEED, against their limits
	$(FPGA).report "$$CHIP" "$$BOARD" "$$SEED"

fpga-netlist: $(OSDSIM) | setup-fpga ## run the synthesised netlists in lockstep with the model
	$(FPGA).simulate netlist "$$CHIP" "$$BOARD"

fpga-board: $(OSDSIM) | setup-fpga ## unpack finished bitstreams, and run them from their pads
	$(FPGA).simulate bitstream "$$CHIP"

fpga-families: $(OSDSIM) | setup-fpga ## synthesise the chips for ECP5, Gowin and Xilinx
	$(FPGA).families "$$CHIP"

fpga-spice: $(OSDSIM) | setup-spice ## simulate the analog stages in ngspice, with the RTL's codes
	$(FPGA).spice "$$CHIP"

setup-fpga setup-spice: | setup-build
	@scripts/setup $(@:setup-%=%)
