.PHONY: formal
formal: | setup-yosys ## prove the properties in rtl/formal/
	$(Q)for property in rtl/formal/*.v; do \
	    scripts/formal/prove $$property $(BUILD)/formal $(CORE_RTL) || exit 1; \
	done
