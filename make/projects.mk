# Finds the two versions of the subject, as `old` and `new`, and reads them. Nothing here writes into them.
# Their paths may hold spaces, so only the shell sees them, and never a rule.

include data/subjects.mk

quote = '$(subst ','\'',$1)'
require_project = $(if $(shell test -f $(call quote,$(value $1))/pom.xml && echo yes),,\
	$(error $1=$(value $1) has no pom.xml (give the top folder of a Maven project, from $(CURDIR))))

ifneq ($(words $(DIR) $(BIN)),2)
$(error OUT, SUBJECT and BIN are parts of targets, so they cannot hold spaces (use a relative path or a link))
endif

ifneq ($(filter-out $(SUBJECT),$(subjects_of_goals)),)
$(error one make serves one subject, here $(SUBJECT) (make the files of the others apart))
endif

ifneq ($(value OLD)$(value NEW),)
ifeq ($(and $(value OLD),$(value NEW)$(AT)),)
$(error two versions are needed (give OLD=dir with NEW=dir, or with AT=FILE:LINE))
endif
$(call require_project,OLD)
$(if $(AT),,$(call require_project,NEW))
old := $(value OLD)
new := $(or $(value NEW),$(old))
else ifneq ($(wildcard data/$(SUBJECT)/old),)
old = data/$(SUBJECT)/old
new = data/$(SUBJECT)/new
else ifneq ($(MAKECMDGOALS),clean)
ifndef $(SUBJECT).artifact
$(error there is no subject $(SUBJECT) (choose from: shapes $(SUBJECTS); or give OLD=dir NEW=dir))
endif
old = $(DIR)/releases/old
new = $(DIR)/releases/new
old-pom = $(old)/pom.xml
new-pom = $(new)/pom.xml
release = $($(SUBJECT).artifact):$($(SUBJECT).$1) $(foreach path,$($(SUBJECT).exclude),--exclude $(call quote,$(path)))
old-release = $(call release,previous)
new-release = $(call release,current)

$(old-pom) $(new-pom): $(DIR)/releases/%/pom.xml: $(DIR)/settings/%-release | $(BIN)/slicerank-harness
	@rm -rf $(@D)
	$(BIN)/slicerank-harness fetch $($*-release) -o $(@D)
	@touch $@
endif

# Starts a search of the current folder that passes over version control, Maven's output and our own.
# A folder called `target` with no pom beside it may be a Java package.
find_in_project = find -L . \( -name .git -o -name .slicerank \
	-o -name target -exec test -e '{}/../pom.xml' \; \
	-o -name $(notdir $(abspath $(OUT))) -exec test '{}' -ef $(call quote,$(abspath $(OUT))) \; \) -prune -o

# Prints a checksum of the names and contents of project $1's files that match $2. Dates would miss a deleted file,
# and another project at the same path.
checksum = (cd -- $(call quote,$1) && $(find_in_project) -type f $2 -exec cksum {} + | LC_ALL=C sort | cksum)

# Maven writes into the project that it builds, so it gets a copy: $2.
copy_project = rm -rf $2 && mkdir -p $2 \
	&& (cd -- $(call quote,$1) && $(find_in_project) -type f -print0 -o -type d -print0 \
		| tar -c -h -f - --null --no-recursion -T -) | tar -x -f - -C $2 && chmod -R u+w $2

# Sets the shell's arguments to the folders of project $1 that file $2 lists.
with_source_roots = set --; while IFS= read -r root || [ -n "$$root" ]; do set -- "$$@" $(call quote,$1)/"$$root"; done < $2;
