.PHONY: bench
bench: $(BUILD)/gappa-check
	@contrib/bench/run --prover $< $(BENCH)
