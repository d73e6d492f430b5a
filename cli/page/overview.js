// The first screen: what changed, what to run, and what no test would notice.
/* exported overviewView */

function overviewView() {
    const changeCount = total(data.changes.map((file) => file.changes.length));
    const fileCount = data.changes.filter((file) => file.path).length;
    const time = (/** @type {Test[]} */ some) => duration(total(some.map((test) => test.seconds ?? 0)));
    const having = (/** @type {Testing} */ wanted) => data.changed.filter(([, testing]) => testing === wanted);
    const [uncovered, unknown] = [having("uncovered"), having("unknown")];
    const affected = places.filter((place) => place.isStatement && place.role !== "needed");
    const failed = tests.filter((test) => test.failed);
    const tiles = make(
        ".tiles",
        tile("", count(changeCount, "change"), `in ${count(fileCount, "Java file")}`),
        tile(
            "",
            `${selected.length.toLocaleString("en")} of ${count(tests.length, "test")}`,
            `selected: ${time(selected)} of ${time(tests)}`,
        ),
        tile("", count(affected.length, "statement"), "changed, or depend on a change"),
        tile(
            uncovered.length > 0 ? "alarm" : "",
            `${uncovered.length} of ${count(data.changed.length, "changed line")}`,
            `without a test${unknown.length > 0 ? `; ${unknown.length} new, not yet run` : ""}`,
        ),
    );
    const gap = (/** @type {[number, Testing]} */ [id, testing]) =>
        make(".row.gap", placeLink(places[id]), badge(testing, TESTING[testing]), excerpt(places[id]));
    const gaps = [...uncovered, ...unknown];
    const allCovered =
        data.changed.length > 0 ? "A test reaches every changed statement." : "No statement was added or edited.";
    return make(
        "",
        tiles,
        make(
            ".columns",
            card("Changes", null, paged(data.changes, changedFile, 20)),
            make(
                "",
                failed.length > 0 && card("Failed when they last ran", null, paged(failed, shortTestRow, 5)),
                card(
                    "Changed lines that no test covers",
                    null,
                    gaps.length > 0 ? paged(gaps, gap, 6) : make("p.empty", allCovered),
                ),
                card(
                    data.hasRun ? "First in the order" : "Run these first",
                    link("tests", "", "All tests, with reasons"),
                    paged(selected.slice(0, 10), shortTestRow),
                ),
            ),
        ),
    );
}

const TESTING = { covered: "changed", unknown: "new, not yet run", uncovered: "no test" };

/** @param {string} tone @param {string} figure @param {string} note */
function tile(tone, figure, note) {
    return make(`.tile.${tone}`, make("strong", figure), make("span.note", note));
}

/** @param {Test} test */
function shortTestRow(test) {
    const position = tests.indexOf(test);
    const time = test.seconds === null ? "new" : duration(test.seconds);
    return make(
        ".row.short",
        make("span.number", test.standing === "selected" && `${position + 1}`),
        testLink(position),
        make("span.number", time),
    );
}

/** @param {ChangedFile} changed */
function changedFile(changed) {
    const { path, file, changes, hunks } = changed;
    const change = (/** @type {[string, number]} */ [description, affected]) => {
        const text = description
            .slice(path.length)
            .replace(/^:(\d+):/, "Line $1:")
            .replace(/^: /, "");
        return make(".row.change", make("span", text), make("span.number", count(affected, "test")));
    };
    const line = (/** @type {DiffLine} */ [before, after, text]) => {
        const number =
            after !== null && file !== null
                ? link(`source/${file}/${after}`, "number", `${after}`)
                : make("span.number", `${before}`);
        const [kind, sign] = before === null ? ["added", "+"] : after === null ? ["removed", "−"] : ["", ""];
        return make(`.line.${kind}`, number, make("span.sign", sign), make("code", text));
    };
    const hunk = (/** @type {DiffLine[]} */ lines) => make(".code.hunk", paged(lines, line));
    const summary = make(
        "summary.row.file",
        make("b", path || "Outside the Java sources"),
        make("span.number", count(changes.length, "change")),
    );
    const content = () => make("", paged(changes, change, 5), hunks.length > 0 && paged(hunks, hunk, 5));
    return disclosure(summary, content, data.changes.indexOf(changed) < 3);
}
