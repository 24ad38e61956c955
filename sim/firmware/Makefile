# Builds each example program for each chip, in the current folder: docs/firmware.md.
#   make host    PROGRAM-CHIP, on the co-simulation library
#   make avr     PROGRAM-CHIP.elf, for an ATmega328P at 16 MHz
VPATH := $(dir $(lastword $(MAKEFILE_LIST)))
CHIPS := $(basename $(notdir $(wildcard $(VPATH)chips/*.h)))
PROGRAMS := $(CHIPS:%=clock-%) $(CHIPS:%=player-%)
WARNINGS := -Wall -Wextra
OSDSIM_FLAGS ?= $(shell pkg-config --cflags --libs osdsim)
F_CPU ?= 16000000

.PHONY: host avr
host: $(PROGRAMS)
avr: $(PROGRAMS:%=%.elf)

define program
$1-%.elf: $1.c board_avr.c port_avr.h sanyo.c board.h sanyo.h chips/%.h
	avr-gcc -std=gnu11 -mmcu=atmega328p -DF_CPU=$$(F_CPU)UL -O2 $$(WARNINGS) $$(AVR_FLAGS) \
	    -DSANYO_PORT_FILE='"port_avr.h"' -DSANYO_CHIP=$$* $$(filter %.c,$$^) -o $$@

$1-%: $1.c board_host.c sanyo.c board.h sanyo.h chips/%.h
	$$(CC) -std=c11 -O2 $$(WARNINGS) $$(CFLAGS) -DSANYO_CHIP=$$* $$(filter %.c,$$^) $$(OSDSIM_FLAGS) -o $$@
endef
$(eval $(call program,clock))
$(eval $(call program,player))
