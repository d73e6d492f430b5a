# Runs the whole method on two versions of a Java project. docs/pipeline.md is the manual.
#
#   make                        our example, in data/shapes
#   make SUBJECT=commons-cli    two releases of a real project
#   make OLD=dir NEW=dir        your own Maven project
#   make dist                   an archive of the executables and the manual
#   make experiments            the mutation study
#   make test                   all checks of slicerank itself

# Settings. Give them on the command line.
OLD =
NEW =
AT =
METHOD = kmeans
STRATEGY = paper
SEED = 0
FAULTS = $(wildcard data/$(SUBJECT)/faults.csv)
COMPARE = paper anc additional total quickest declared random
OUT = out
CARGO_TARGET_DIR ?= target
BIN = $(CARGO_TARGET_DIR)/release

subjects_of_goals = $(foreach goal,$(filter $(OUT)/%,$(MAKECMDGOALS:./%=%)),$(firstword $(subst /, ,$(goal:$(OUT)/%=%))))
SUBJECT := $(or $(firstword $(subjects_of_goals)),$(if $(value OLD)$(value NEW),project,shapes))
DIR = $(OUT)/$(SUBJECT)

MAKEFLAGS += --no-builtin-rules
unexport MAKEFLAGS OLD NEW AT FAULTS
.DELETE_ON_ERROR:
.PHONY: all show report build lint-page test test-all fuzz clean FORCE

all: $(DIR)/order.txt

include make/tools.mk
include make/projects.mk
include make/settings.mk
include make/bench.mk
include make/replay.mk
include make/experiments.mk
include make/dist.mk

# The stages.

$(DIR)/coverage.bin: $(DIR)/settings/old-files $(BIN)/slicerank-harness
	@$(call copy_project,$(old),$(DIR)/build)
	$(BIN)/slicerank-harness record $(DIR)/build -o $@

extraction = $(DIR)/$1/dictionary.bin $(DIR)/$1/eoosdg.bin

$(DIR)/%/class-path.txt $(DIR)/%/source-roots.txt: $(DIR)/settings/%-layout $(BIN)/slicerank-harness
	@$(call copy_project,$($*),$(@D)/copy)
	$(BIN)/slicerank-harness describe $(@D)/copy --class-path-out $(@D)/class-path.txt --source-roots-out $(@D)/source-roots.txt
	@rm -rf $(@D)/copy

$(DIR)/%/dictionary.bin $(DIR)/%/eoosdg.bin: $(DIR)/settings/%-sources $(DIR)/%/class-path.txt $(DIR)/%/source-roots.txt $(BIN)/slicerank-extract
	@$(call with_source_roots,$($*),$(@D)/source-roots.txt) echo $(BIN)/slicerank-extract "$$@" -o $(@D) \
		&& $(BIN)/slicerank-extract "$$@" --class-path "$$(cat $(@D)/class-path.txt)" -o $(@D)

# Make would otherwise take these for intermediate files, and delete them.
$(foreach version,old new,$(DIR)/$(version)/class-path.txt $(DIR)/$(version)/source-roots.txt $(call extraction,$(version))):

slicer_arguments = $(if $(AT),$(DIR)/old $(foreach place,$(AT),--at $(call quote,$(place))),$(DIR)/new --old $(DIR)/old)

$(DIR)/asg.bin: $(call extraction,old) $(if $(AT),,$(call extraction,new)) $(DIR)/settings/at $(BIN)/slicerank-slicer
	$(BIN)/slicerank-slicer $(slicer_arguments) -o $@

$(DIR)/acc.bin: $(DIR)/asg.bin $(BIN)/slicerank-coupling
	$(BIN)/slicerank-coupling $< -o $@

$(DIR)/wacc.csv: $(DIR)/acc.bin $(DIR)/settings/method $(BIN)/slicerank-cluster
	$(BIN)/slicerank-cluster $< --method $(METHOD) -o $@

coverage_of_slice = --coverage $(DIR)/coverage.bin --asg $(DIR)/asg.bin
order_inputs = $(DIR)/wacc.csv $(DIR)/coverage.bin $(DIR)/asg.bin $(DIR)/settings/seed $(BIN)/slicerank-prioritize
prioritize = $(BIN)/slicerank-prioritize --wacc $(DIR)/wacc.csv $(coverage_of_slice) --strategy $1 --seed $(SEED) -o $@

$(DIR)/suite.csv: $(order_inputs) $(DIR)/settings/strategy
	$(call prioritize,$(STRATEGY))

$(DIR)/order.txt: $(DIR)/suite.csv $(DIR)/settings/other-files $(BIN)/slicerank
	@$(BIN)/slicerank inspect $< > $@.part && mv $@.part $@ && cat $@ && cat $(DIR)/settings/other-files >&2

show: $(DIR)/suite.csv $(BIN)/slicerank
	@$(BIN)/slicerank inspect $<

report: $(DIR)/report.html

$(DIR)/report.html: $(DIR)/suite.csv $(BIN)/slicerank
	$(BIN)/slicerank report --from $(DIR) --sources $(call quote,$(old)) --sources $(call quote,$(new)) -o $@

$(DIR)/orders/%.csv: $(order_inputs)
	$(call prioritize,$*)

orders = $(COMPARE:%=$(DIR)/orders/%.csv)

$(DIR)/metrics.csv: $(DIR)/settings/faults $(DIR)/settings/compare $(orders) $(BIN)/slicerank-evaluate
	$(BIN)/slicerank-evaluate --faults $(call quote,$(FAULTS)) $(orders) $(coverage_of_slice) -o $@

clean:
	rm -rf $(DIR)
