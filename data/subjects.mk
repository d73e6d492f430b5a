# Real projects, by their Maven coordinates. `slicerank-harness fetch` lays a release out; none is committed.
#   NAME.current, NAME.previous  the two releases that `make SUBJECT=NAME` compares
#   NAME.older                   earlier releases, newest first, whose code can be put back into the current one
#   NAME.reserve                 still earlier ones, for when the experiments need more changes than those give
#   NAME.exclude                 test classes that use the network
#   NAME.disabled                tests, as CLASS or CLASS.METHOD, that the experiments leave out

SUBJECTS := commons-cli commons-codec commons-collections4 commons-csv commons-fileupload commons-lang3 commons-math3 \
	commons-text commons-validator

commons-cli.artifact := commons-cli:commons-cli
commons-cli.current := 1.11.0
commons-cli.previous := 1.10.0
commons-cli.older := 1.9.0 1.8.0 1.7.0 1.6.0 1.5.0

commons-codec.artifact := commons-codec:commons-codec
commons-codec.current := 1.22.1
commons-codec.previous := 1.21.0
commons-codec.older := 1.20.0 1.19.0 1.18.0 1.17.0 1.16.0

commons-collections4.artifact := org.apache.commons:commons-collections4
commons-collections4.current := 4.6.0
commons-collections4.previous := 4.5.0
commons-collections4.older := 4.4 4.3 4.2

commons-csv.artifact := org.apache.commons:commons-csv
commons-csv.current := 1.14.1
commons-csv.previous := 1.14.0
commons-csv.older := 1.13.0 1.12.0 1.11.0 1.10.0 1.9.0
commons-csv.reserve := 1.8 1.7 1.6 1.5 1.4
# Their input is random, so their verdict on a mutant cannot be repeated.
commons-csv.disabled := $(addprefix CSVPrinterTest.testRandom,Default Excel MySql PostgreSqlText Rfc4180 Tdf)

commons-fileupload.artifact := commons-fileupload:commons-fileupload
commons-fileupload.current := 1.6.0
commons-fileupload.previous := 1.5
commons-fileupload.older := 1.4 1.3.3
commons-fileupload.reserve := 1.3
# These take nearly all of the suite's time.
commons-fileupload.disabled := ProgressListenerTest.testProgressListener SizesTest.testFileUpload \
	$(addprefix StreamingTest.test,FileUpload FileUploadException IOException)

commons-lang3.artifact := org.apache.commons:commons-lang3
commons-lang3.current := 3.20.0
commons-lang3.previous := 3.19.0
commons-lang3.older := 3.18.0 3.17.0 3.14.0 3.12.0

commons-math3.artifact := org.apache.commons:commons-math3
commons-math3.current := 3.6.1
commons-math3.previous := 3.6
commons-math3.older := 3.5 3.4.1 3.3

commons-text.artifact := org.apache.commons:commons-text
commons-text.current := 1.15.0
commons-text.previous := 1.14.0
commons-text.older := 1.13.0 1.12.0 1.11.0 1.10.0 1.9
commons-text.exclude := DnsStringLookupTest UrlStringLookupTest StringSubstitutorWithInterpolatorStringLookupTest \
	InetAddressStringLookupLocalHostTest InetAddressStringLookupLoopbackAddressTest
# These take nearly all of the suite's time.
commons-text.disabled := DoubleFormatTest ExtendedMessageFormatTest ScriptStringLookupTest XmlStringLookupTest \
	StringSubstitutorFilterReaderTest $(addprefix TextStringBuilderTest.testOutOfMemory,Error Error2 Error3)

# The current release builds only with Maven 3.9 or later.
commons-validator.artifact := commons-validator:commons-validator
commons-validator.current := 1.11.0
commons-validator.previous := 1.10.1
commons-validator.older := 1.10.0 1.9.0 1.8.0 1.7
commons-validator.reserve := 1.6 1.5.1 1.4.1
