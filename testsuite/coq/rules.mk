check-all-needs: $(BUILD)/unit/kernel_rules
