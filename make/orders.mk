# The cheap end of the study: orders the tests of each change, and scores the orders.

$(changes:%=%/orders.csv): $(experiments)/%/orders.csv: $(addprefix $(experiments)/%/,asg.bin wacc.csv wacc-thresholds.csv) \
		$$(study)/coverage.bin $$(study)/outcomes.txt $(BIN)/slicerank-prioritize
	@$(call quietly,$(BIN)/slicerank-prioritize --compare --coverage $(study)/coverage.bin --asg $< --wacc $(@D)/wacc.csv \
		--wacc-thresholds $(@D)/wacc-thresholds.csv --faults $(@D)/faults.csv --real-faults $(@D)/real-faults.csv \
		--seed $(SEED) -o $@)

experiments experiments-quick: $(changes:%=%/orders.csv) $(studies:%=%/timing.bin) $(studies:%=%/mutants.bin) $(BIN)/slicerank-evaluate
	$(BIN)/slicerank-evaluate study $(studies) --tuned-on commons-cli,commons-csv -o $(experiments)
