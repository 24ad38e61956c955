# The co-simulation library, and the program that puts an AVR on it: docs/firmware.md.
COSIM_SONAME := libosdsim.so.1
COSIM_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard sim/cosim/*.c))

.PHONY: cosim avr setup-avr
cosim: $(BUILD)/lib/$(COSIM_SONAME) ## build the co-simulation library
avr: $(BUILD)/osdsim-avr ## build osdsim-avr, which runs an AVR's firmware against the chip

$(BUILD)/lib/$(COSIM_SONAME): $(COSIM_OBJECTS) $(OBJECTS) scripts/cosim/exports
	@mkdir -p $(@D)
	@echo "link $@"
	$(Q)$(CXX) $(OPTIMISE) $(INSTRUMENT) $(LDFLAGS) -shared -Wl,-soname,$(@F) -Wl,--gc-sections \
	    -Wl,--version-script=scripts/cosim/exports -Wl,--wrap=fopen,--wrap=fdopen,--wrap=tmpfile,--wrap=fclose \
	    $(filter %.o,$^) $(LIBS) -o $@
	$(Q)ln -sf $(@F) $(@D)/libosdsim.so

setup-avr: | setup-build
	@scripts/setup avr

# It finds the library beside it in the build, and in ../lib once installed.
$(BUILD)/osdsim-avr: $(wildcard sim/cosim/avr/*) $(BUILD)/lib/$(COSIM_SONAME) | setup-avr
	$(Q)$(CC) $(C_DIALECT) -Isim/cosim $(WARNINGS) -O2 $(INSTRUMENT) $(CFLAGS) $(LDFLAGS) $(filter %.c,$^) \
	    -L$(BUILD)/lib -losdsim -lsimavr -lelf -Wl,-rpath,'$$ORIGIN/lib:$$ORIGIN/../lib' -o $@

test-slow $(if $(TESTS),test): avr

.PHONY: bench-cosim animation
bench-cosim: $(BUILD)/poll ## compare a host that polls a pin every microsecond with a plain vector
	$(BUILD)/poll >/dev/null

$(BUILD)/poll: scripts/cosim/poll.c $(BUILD)/lib/$(COSIM_SONAME)
	$(Q)$(CC) $(C_DIALECT) -Isim/cosim $(WARNINGS) -O2 $< -L$(BUILD)/lib -losdsim -Wl,-rpath,'$$ORIGIN/lib' -o $@

animation: $(OSDSIM) | setup-test ## make the README's animation, as build/demo.gif
	$(OSDSIM) run docs/images/timer.vec --movie $(BUILD)/demo.y4m
	ffmpeg -v error -y -i $(BUILD)/demo.y4m -fps_mode vfr -filter_complex \
	    'select=eq(mod(n\,8)\,4),scale=576:432,split[a][b];[a]palettegen=32[p];[b][p]paletteuse=dither=none' $(BUILD)/demo.gif
