.PHONY: formal
formal: | setup-yosys ## prove the VRAM range, CS release and I2C release properties
	$(Q)for property in rtl/formal/*.v; do \
	    scripts/formal/prove $$property $(BUILD)/formal $(CORE_RTL) || exit 1; \
	done
