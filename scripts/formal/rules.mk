.PHONY: formal
formal: | setup-yosys ## prove the properties in rtl/formal/, and that the clock gate changes nothing
	$(Q)for property in rtl/formal/*.sv; do \
	    scripts/formal/prove $$property $(BUILD)/formal $(CORE_RTL) || exit 1; \
	done
	$(Q)scripts/formal/prove-gate $(BUILD)/formal $(CORE_RTL)
