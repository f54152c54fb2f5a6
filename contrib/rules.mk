.PHONY: bench-scaling
bench-scaling: $(PLUGIN)
	contrib/bench/scaling.py $(abspath $(PLUGIN))
