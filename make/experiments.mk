# The study of docs/experiments.md. All of it goes on where it was stopped.
#
#   make -j2 experiments          five real subjects
#   make experiments-quick        a few changes of one
#   make experiments-shard-2      with SHARDS=4, a quarter of the mutants
#   make experiments-times        records the tests' times again; for a machine that does nothing else

# Enough changes to include the replay's, and for 30 that have a killed mutant. Other subjects get 60.
commons-cli.studied = 99
commons-csv.studied = 120
commons-fileupload.studied = 90
MUTANTS = $(if $(is_quick),10,100)
AUDIT = 2
SHARDS = 1

is_quick = $(filter experiments-quick,$(MAKECMDGOALS))
experiments = $(OUT)/$(or $(is_quick),experiments)
study_subjects = $(call chosen_subjects,commons-cli \
	$(if $(is_quick),,commons-csv commons-fileupload commons-validator commons-text))
studies = $(study_subjects:%=$(experiments)/%)
shard_numbers = $(shell seq $(SHARDS))

.PHONY: experiments experiments-quick experiments-prepare experiments-mutants experiments-times \
	$(shard_numbers:%=experiments-shard-%)

ifneq ($(filter experiments%,$(MAKECMDGOALS)),)

$(if $(and $(is_quick),$(filter experiments,$(MAKECMDGOALS))),$(error one make serves one study (make them apart)))

release_of = $(firstword $(call releases_of,$1))
reserve_of = $(addprefix $(OUT)/releases/$1/,$($1.reserve))
# The draw keeps its build, so each release needs a folder of its own.
draw_folder = $(experiments)/$1/draw/$(notdir $(call release_of,$1))
draw_arguments = $(call subject_arguments,$1,$(call draw_folder,$1),$(if $(is_quick),9,$(or $($1.studied),60))) \
	--reserve $(call reserve_of,$1)

# Setting $1 is a file that is written only when its text, $2, differs.
remember = $(shell mkdir -p $(dir $1) && echo $2 | cmp -s - $1 || echo $2 > $1)
$(foreach name,$(study_subjects),$(call remember,$(experiments)/$(name)/settings/draw,$(call draw_arguments,$(name))) \
	$(call remember,$(experiments)/$(name)/settings/release,$(call release_of,$(name)) $($(name).disabled)) \
	$(call remember,$(experiments)/$(name)/settings/sample,$(MUTANTS) $(SEED)) \
	$(call remember,$(experiments)/$(name)/settings/audit,$(AUDIT)))

# Make draws the changes first, and then starts again with their folders known.
$(studies:%=%/changes.mk): $(experiments)/%/changes.mk: $(experiments)/%/settings/draw \
		$$(call poms_of,$$*) $$(addsuffix /pom.xml,$$(call reserve_of,$$*)) | $(BIN)/slicerank-bench
	$(BIN)/slicerank-bench changes $(call draw_arguments,$*) -o $(@D)/changes
	@touch $@

include $(studies:%=%/changes.mk)

changes_of = $(sort $(patsubst %/change.txt,%,$(wildcard $1/changes/*/change.txt)))
changes := $(foreach study,$(studies),$(call changes_of,$(study)))

# In a rule whose stem starts with a subject's name.
name = $(firstword $(subst /, ,$*))
study = $(experiments)/$(name)
study_release = $(study)/release

# The release. A new harness records nothing again, since that would lose times from an idle machine.

record = $(call copy_project,$(experiments)/$1/release,$(experiments)/$1/$2) \
	&& $(BIN)/slicerank-harness record $(experiments)/$1/$2 -o $(experiments)/$1/$3
extract_study = $(BIN)/slicerank-extract $1 $(study_release)/src/test/java --class-path "$$(cat $(study)/class-path.txt)" \
	--cache $(study)/cache -o $(@D)

# Annotates CLASS or CLASS.METHOD, in project $2.
disable = file=$$(find $2/src/test/java -name $(basename $1).java) && test -n "$$file" \
	&& if grep -q 'import org.junit.Test' $$file; then off=Ignore; else off=jupiter.api.Disabled; fi \
	&& sed "s/$(if $(suffix $1),void $(subst .,,$(suffix $1)),class $1)[^[:alnum:]_]/@org.junit.$$off &/" $$file > $2/edited \
	&& ! cmp -s $2/edited $$file && mv $2/edited $$file || { echo "error: there is no test $1 to disable" >&2; exit 2; }

$(studies:%=%/release/pom.xml): $(experiments)/%/release/pom.xml: $(experiments)/%/settings/release
	@$(call copy_project,$(call release_of,$*),$(@D).part)
	@$(foreach test,$($*.disabled),$(call disable,$(test),$(@D).part);)
	@rm -rf $(@D) && mv $(@D).part $(@D) && touch $@

$(studies:%=%/setup.bin): $(experiments)/%/setup.bin: $(experiments)/%/settings/release \
		| $(experiments)/%/release/pom.xml $(BIN)/slicerank-harness
	@echo $*: recording; $(call record,$*,build,coverage.bin) --setup-out $@ --class-path-out $(@D)/class-path.txt

# The recording that gave the setup may have written coverage.bin meanwhile.
$(studies:%=%/coverage.bin) $(studies:%=%/timing.bin): $(experiments)/%.bin: $$(study)/settings/release | $$(study)/setup.bin
	@test $@ -nt $< || { echo $(name): recording && $(call record,$(name),timed,$(@F)); }

# They are recorded in the same folder.
$(studies:%=%/timing.bin): $(experiments)/%.bin: | $$(study)/coverage.bin

experiments-times: $(studies:%=%/setup.bin)
	@$(foreach name,$(study_subjects),$(foreach file,coverage.bin timing.bin,$(call record,$(name),timed,$(file)) &&)) true

$(studies:%=%/old/dictionary.bin): $(experiments)/%/old/dictionary.bin: $(experiments)/%/setup.bin $(BIN)/slicerank-extract
	$(call extract_study,$(study_release)/src/main/java)

# Over the whole program, to count by operator. They are never run.
$(studies:%=%/mutants.bin): $(experiments)/%/mutants.bin: $(experiments)/%/old/dictionary.bin \
		$(experiments)/%/settings/sample $(BIN)/slicerank-mutate
	$(BIN)/slicerank-mutate $(study_release)/src/main/java --dictionary $< --scope program --count 2000 --seed $(SEED) -o $@

# Each change. There are hundreds, so their commands are not shown, and their messages only if they fail.

quietly = { $1; } > $@.log 2>&1 || { cat $@.log >&2; exit 2; }; rm $@.log

$(changes:%=%/new/dictionary.bin): $(experiments)/%/new/dictionary.bin: $$(study)/old/dictionary.bin
	@rm -rf $(@D) && mkdir -p $(@D) && cp -R $(study_release)/src/main/java $(@D) && cp -R $(@D)/../edits/src/main/java $(@D)
	@$(call quietly,$(call extract_study,$(@D)/java))

$(changes:%=%/asg.bin): $(experiments)/%/asg.bin: $(experiments)/%/new/dictionary.bin $(BIN)/slicerank-slicer
	@$(call quietly,$(BIN)/slicerank-slicer $(<D) --old $(study)/old -o $@)

$(changes:%=%/acc.bin): %/acc.bin: %/asg.bin $(BIN)/slicerank-coupling
	@$(call quietly,$(BIN)/slicerank-coupling $< -o $@)

$(changes:%=%/wacc.csv): %/wacc.csv: %/acc.bin $(BIN)/slicerank-cluster
	@$(call quietly,$(BIN)/slicerank-cluster $< --method kmeans -o $@)

$(changes:%=%/wacc-thresholds.csv): %/wacc-thresholds.csv: %/acc.bin $(BIN)/slicerank-cluster
	@$(call quietly,$(BIN)/slicerank-cluster $< --method thresholds -o $@)

$(changes:%=%/mutants.bin): $(experiments)/%/mutants.bin: $(experiments)/%/asg.bin $$(study)/settings/sample \
		$(BIN)/slicerank-mutate
	@$(call quietly,$(BIN)/slicerank-mutate $(@D)/new/java --dictionary $(@D)/new/dictionary.bin --asg $< --scope change \
		--count $(MUTANTS) --seed $(SEED) -o $@)

# The mutants. The harness keeps each result, so it never runs one again, whatever make believes.

run_mutants = $(BIN)/slicerank-harness mutants $(study)/build $(study)/changes/* --setup $(study)/setup.bin --audit $(AUDIT)
shards_of = $(shard_numbers:%=$1/shards/%-of-$(SHARDS))

$(foreach study,$(studies),$(call shards_of,$(study))): $(experiments)/%: $$(study)/setup.bin $$(study)/settings/audit \
		$$(study)/changes.mk $$(addsuffix /mutants.bin,$$(call changes_of,$$(study))) | $(BIN)/slicerank-harness
	$(run_mutants) --shard $(subst -of-,/,$(@F))
	@mkdir -p $(@D) && touch $@

# Stands for the faults.csv, real-faults.csv and outcomes.csv of all changes of a subject.
$(studies:%=%/outcomes.txt): $(experiments)/%/outcomes.txt: $$(call shards_of,$$(study))
	$(run_mutants) > $@.part
	@mv $@.part $@ && cat $@

$(shard_numbers:%=experiments-shard-%): experiments-shard-%: $$(addsuffix /shards/$$*-of-$(SHARDS),$(studies))
experiments-prepare: $(changes:%=%/mutants.bin)
experiments-mutants: $(studies:%=%/outcomes.txt)

include make/orders.mk

endif
