// A source file, coloured by weight.
/* exported sourceView */

const JAVA_TOKENS =
    /(\/\/.*|\/\*[^]*?\*\/)|("""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\b(abstract|assert|break|case|catch|class|continue|default|do|else|enum|extends|false|final|finally|for|if|implements|import|instanceof|interface|new|null|package|private|protected|public|return|static|super|switch|synchronized|this|throws?|true|try|void|while)\b/;

/** @param {number} [chosenFile] @param {number} [chosenLine] */
function sourceView(chosenFile, chosenLine) {
    const files = data.files.map(([path], id) => ({ id, path, own: /** @type {Place[]} */ ([]), isChanged: false }));
    for (const place of places) {
        if (place.file === null) continue;
        files[place.file].own.push(place);
        files[place.file].isChanged ||= place.role === "changed";
    }
    const sliced = files
        .filter((file) => file.own.length > 0)
        .sort((one, other) => Number(other.isChanged) - Number(one.isChanged));
    const file = files[chosenFile ?? -1] ?? sliced[0];
    if (!file) return make("p.empty", "No Java code is affected.");
    const entry = (/** @type {typeof file} */ { id, path, isChanged }) =>
        Object.assign(
            link(
                `source/${id}`,
                id === file.id ? "row.current" : "row",
                make("span.name", path.replace(/^.*\/|\.java$/g, "")),
                isChanged && badge("changed"),
            ),
            { title: path },
        );
    const list = make(".files");
    const box = searchBox("Find a file", (query) =>
        list.replaceChildren(
            paged(
                sliced.filter(({ path }) => matches(path, query)),
                entry,
                500,
            ),
        ),
    );
    const target = chosenLine ?? (file.own.find((place) => place.role === "changed") ?? file.own[0])?.line;
    return make(
        ".split",
        make("aside", box, list),
        card(file.path, legend(), colouredLines(file.id, file.own, target)),
    );
}

/** @param {number} file @param {Place[]} own @param {number} target */
function colouredLines(file, own, target) {
    if (data.files[file][1] === null) return make("p.empty", "The report does not hold the text of this file.");
    /** @type {Place[]} */
    const placeAt = [];
    // Of the places on a line, a change says most, and then the heaviest statement that starts there.
    const rank = (/** @type {Place} */ place, /** @type {number} */ line) =>
        (place.line === line ? 32 : 0) +
        (place.role === "changed" ? 16 : 0) +
        (testingOf.has(place.id) ? 8 : 0) +
        (place.isStatement ? 4 : 0) +
        place.weight;
    for (const place of own) {
        for (let line = place.line; line <= (place.isStatement ? place.endLine : place.line); line += 1) {
            if (!placeAt[line] || rank(place, line) > rank(placeAt[line], line)) placeAt[line] = place;
        }
    }
    const code = make(".code");
    highlighted(linesOf(file).join("\n")).forEach((text, index) => {
        const [line, place] = [index + 1, placeAt[index + 1]];
        const cells = [make("span.number", `${line}`), make("span.sign", place?.weight > 0 && `${place.weight}`), text];
        const row = place
            ? link(`graph/${place.id}`, `line.${WEIGHTS[place.weight]}`, ...cells)
            : make(".line", ...cells);
        if (place?.line === line) {
            const testing = testingOf.get(place.id) ?? "covered";
            row.title = `${ROLES[place.role]}; coupling ${place.coupling}; click for its dependences`;
            row.append(
                make(
                    "span.note",
                    place.role === "changed" && badge(testing, TESTING[testing]),
                    place.isStatement && place.testCount !== null && count(place.testCount, "test"),
                ),
            );
        }
        row.classList.toggle("target", line === target);
        // The browser lays out only the chunks that are in sight.
        if (index % 100 === 0) code.append(make(".chunk"));
        code.lastElementChild?.append(row);
    });
    return code;
}

/** One element for each line. @param {string} text */
function highlighted(text) {
    const lines = [make("code")];
    text.split(JAVA_TOKENS).forEach((token, index) => {
        const kind = ["", "comment", "string", "keyword"][index % 4];
        token?.split("\n").forEach((part, number) => {
            if (number > 0) lines.push(make("code"));
            if (part) lines[lines.length - 1].append(make(`span.${kind}`, part));
        });
    });
    return lines;
}
