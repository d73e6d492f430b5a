# The speed benchmark of docs/performance.md. Run it on a machine that does nothing else.

JDK_SOURCES = $(dir $(realpath $(shell command -v javac)))../lib/src.zip
bench_library = $(OUT)/bench/commons-lang3

.PHONY: bench
bench: $(OUT)/bench/jdk $(bench_library)/pom.xml $(executables)
	$(BIN)/slicerank-bench speed --jdk-sources $< --library $(bench_library)/src/main/java --scratch $(OUT)/bench/scratch

$(OUT)/bench/jdk:
	@test -f $(call quote,$(JDK_SOURCES)) || { echo "error: the JDK's sources are not at $(JDK_SOURCES)" \
		"(install them, as Debian's openjdk-17-source, or give JDK_SOURCES=src.zip)" >&2; exit 2; }
	rm -rf $@.part && mkdir -p $@.part && cd $@.part && jar xf $(call quote,$(abspath $(JDK_SOURCES)))
	mv $@.part $@

$(bench_library)/pom.xml: | $(BIN)/slicerank-harness
	$(BIN)/slicerank-harness fetch $(commons-lang3.artifact):$(commons-lang3.current) -o $(@D)
