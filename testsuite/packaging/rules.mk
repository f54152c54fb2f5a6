check-needs: $(BUILD)/libgappa.so.0
