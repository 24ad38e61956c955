# Other designs under test: a user's core, and our core under Icarus and CXXRTL.
ICARUS := $(BUILD)/icarus/core.vvp
CXXRTL := $(BUILD)/cxxrtl/core.so
PLUGIN ?= $(BUILD)/dut/core.so
YOSYS_INCLUDE = $(shell yosys-config --datdir)/include

.PHONY: dut icarus bench setup-icarus setup-yosys setup-cxxrtl
dut: $(OSDSIM) ## build DUT=path, a core of your own, as build/dut/core.so for --dut
	@test -n "$$DUT" || { echo "make dut needs DUT=path: a Verilog or VHDL file, or a folder of them" >&2; exit 2; }
	$(Q)BUILD=$(BUILD) DUT_TRACED=$${DUT_TRACED:-1} scripts/simulators/plugin $(call quoted,$(PLUGIN)) "$$DUT"

icarus: $(OSDSIM) $(ICARUS) ## run the RTL under Icarus, with four states, for a random field of each chip
	seed=0; for chip in $(basename $(notdir $(wildcard rtl/lc*.sv))); do \
	    $(OSDSIM) random --seed $$((seed += 1)) --fields 1 --chip $$chip --dut $(ICARUS) || exit; \
	done

bench: $(OSDSIM) $(ICARUS) $(CXXRTL) ## time the lockstep against bare Verilator, the model, CXXRTL and Icarus
	$(OSDSIM) bench --icarus $(ICARUS) --cxxrtl $(CXXRTL) --json $(BUILD)/bench.json

setup-icarus setup-yosys setup-cxxrtl: | setup-build
	@scripts/setup $(@:setup-%=%)

$(ICARUS): $(CORE_RTL) sim/design/osd_bench.sv sim/design/icarus/osd_icarus.sv $(BUILD)/icarus/osdsim.vpi
	$(Q)iverilog -g2012 -Wall -s osd_icarus -o $@ $(filter %.sv,$^)

$(BUILD)/icarus/osdsim.vpi: sim/design/icarus/vpi.c sim/design/dut.h | setup-icarus
	@mkdir -p $(@D)
	$(Q)$(CC) $(C_DIALECT) $(WARNINGS) $(patsubst -I%,-isystem %,$(filter -I%,$(shell iverilog-vpi --cflags))) \
	    -O2 -fPIC -shared $< -o $@

$(BUILD)/cxxrtl/design.cpp: $(CORE_RTL) sim/design/osd_bench.sv | setup-cxxrtl
	@mkdir -p $(@D)
	$(Q)yosys -q -p 'read_verilog -sv $^; hierarchy -top osd_bench; proc; flatten; opt' \
	    -p 'splitnets -driver; opt_clean -purge; write_cxxrtl -g2 $@'

# CXXRTL's code runs three times as fast from Clang as from GCC.
$(CXXRTL): $(BUILD)/cxxrtl/design.cpp sim/design/cxxrtl/bench.c sim/design/dut.h
	$(Q)$(CC) $(C_DIALECT) $(WARNINGS) -isystem $(YOSYS_INCLUDE) -O3 -fPIC -c sim/design/cxxrtl/bench.c -o $(@D)/bench.o
	$(Q)clang++ -std=c++17 -O3 -DNDEBUG -DCXXRTL_NDEBUG -DCXXRTL_INCLUDE_CAPI_IMPL -isystem $(YOSYS_INCLUDE) \
	    -fPIC -fno-semantic-interposition -shared $< $(@D)/bench.o -o $@
