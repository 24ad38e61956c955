# The adapter board: docs/circuit.md.
PCB = $(Q)OSDSIM_BUILD=$(call quoted,$(abspath $(BUILD))) PYTHONPATH=scripts $(PYTHON) -B -m pcb

.PHONY: pcb pcb-faults setup-pcb
pcb: | setup-pcb ## check the adapter board in KiCad, and write its project and Gerbers to build/pcb/
	$(PCB)

pcb-faults: | setup-pcb ## show that KiCad's checks catch planted faults
	$(PCB) faults

setup-pcb:
	@BUILD=$(call quoted,$(BUILD)) scripts/setup pcb
