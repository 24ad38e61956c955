PREFIX ?= /usr/local
LIBRARY_FLAGS := -O2 -flto=auto -fPIC -fno-semantic-interposition
SONAME := liblc747xx.so.2
ARCHIVE := lc747xx-$(VERSION)

.PHONY: library install dist
library: $(BUILD)/lib/liblc747xx.a $(BUILD)/lib/$(SONAME) ## build the model as a static and a shared library

# osdsim-avr is installed once `make avr` has built it.
AVR = $(wildcard $(BUILD)/osdsim-avr)
install: $(OSDSIM) library cosim $(AVR) ## install osdsim, the libraries, the RTL, the vectors and the manual; PREFIX=/usr/local
	$(Q)BUILD=$(BUILD) VERSION=$(VERSION) SONAME=$(SONAME) COSIM_SONAME=$(COSIM_SONAME) AVR=$(AVR) \
	    scripts/install/install

install: export PREFIX := $(PREFIX)
install: export DESTDIR := $(DESTDIR)

dist: ## make a source archive, build/lc747xx-VERSION.tar.gz
	@mkdir -p $(BUILD)
	$(Q)tar --create --gzip --file $(BUILD)/$(ARCHIVE).tar.gz.part --transform 's|^|$(ARCHIVE)/|S' \
	    --sort=name --owner=0 --group=0 --numeric-owner --exclude __pycache__ \
	    Makefile README.md CHANGELOG.md LICENSE $(wildcard *.core) .ci .clang-format .clang-tidy .gitignore \
	    .pytest.ini .ruff.toml cmodel docs rtl scripts sim vectors
	$(Q)mv $(BUILD)/$(ARCHIVE).tar.gz.part $(BUILD)/$(ARCHIVE).tar.gz
	@echo $(BUILD)/$(ARCHIVE).tar.gz

$(BUILD)/lib/cmodel/%.o: cmodel/%.c $(wildcard cmodel/*.h cmodel/fast/*.h) $(BUILD)/toolchain
	@mkdir -p $(@D)
	$(Q)$(CC) -std=c11 $(WARNINGS) $(LIBRARY_FLAGS) $(CFLAGS) -c $< -o $@

# One plain object, in which a clock's parts are already inlined across their files.
$(BUILD)/lib/model.o: $(MODEL_SOURCES:%.c=$(BUILD)/lib/%.o)
	$(Q)$(CC) $(LIBRARY_FLAGS) $(if $(CLANG),,-flinker-output=nolto-rel) -nostdlib -r $^ -o $@

$(BUILD)/lib/liblc747xx.a: $(BUILD)/lib/model.o $(BUILD)/obj/default_font.o
	$(Q)rm -f $@ && ar qcs $@ $^

$(BUILD)/lib/$(SONAME): $(BUILD)/lib/model.o $(BUILD)/obj/default_font.o
	$(Q)$(CC) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined $(LDFLAGS) $^ -o $@
