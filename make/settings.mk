# Turns what has no date into files that rules can depend on. `settings/NAME` holds what the command `NAME.value`
# prints, and is written again only when that differs.

# What decides a project's libraries and source roots: its poms, Maven's options, and which folders exist.
layout = $(call checksum,$1,\( -name '*pom*.xml' -o -path './.mvn/*' \)); \
	(cd -- $(call quote,$1) && $(find_in_project) -type d -print | LC_ALL=C sort | cksum)
other_files = $$( $(call checksum,$1,! -name '*.java') )

old-release.value = echo $(old-release)
new-release.value = echo $(new-release)
old-layout.value = $(call layout,$(old))
new-layout.value = $(call layout,$(new))
old-sources.value = $(call checksum,$(old),-name '*.java')
new-sources.value = $(call checksum,$(new),-name '*.java')
old-files.value = $(call checksum,$(old))
other-files.value = $(if $(AT),true ||) [ "$(call other_files,$(old))" = "$(call other_files,$(new))" ] \
	|| echo 'warning: only Java sources are compared, but other files differ too (a pom or a resource may affect more tests)'
at.value = echo $(call quote,$(AT))
method.value = echo $(METHOD)
strategy.value = echo $(STRATEGY)
seed.value = echo $(SEED)
compare.value = echo $(COMPARE)
faults.value = $(if $(FAULTS),cksum < $(call quote,$(FAULTS)),echo 'error: no faults are known (give FAULTS=faults.csv)' >&2; false)

settings = $(patsubst %.value,$(DIR)/settings/%,$(filter %.value,$(.VARIABLES)))

$(settings): $(DIR)/settings/%:
	@mkdir -p $(@D) && { $($*.value); } > $@

$(addprefix $(DIR)/settings/old-,layout sources files): $(old-pom)
$(addprefix $(DIR)/settings/new-,layout sources): $(new-pom)
$(DIR)/settings/other-files: $(old-pom) $(if $(AT),,$(new-pom))

if_differs = $(shell { $($(notdir $1).value); } 2> /dev/null | cmp -s - $1 || echo $1)
$(foreach setting,$(wildcard $(settings)),$(call if_differs,$(setting))): FORCE
