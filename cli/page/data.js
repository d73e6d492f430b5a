// The findings, as cli/src/report writes them.
/* exported data, places, tests, selected, testingOf, WEIGHTS, ROLES */

/**
 * @typedef {"changed" | "affected" | "needed"} Role
 * @typedef {"covered" | "unknown" | "uncovered"} Testing
 * @typedef {[node: number, kind: string, name: string, file: number | null, line: number, endLine: number,
 *   holder: number | null, role: Role, weight: number, coupling: number, runners: number | null]} PlaceRow
 * @typedef {[oldLine: number | null, newLine: number | null, text: string]} DiffLine
 * @typedef {{path: string, file: number | null, changes: [string, number][], hunks: DiffLine[][]}} ChangedFile
 * @typedef {{name: string, standing: "selected" | "skipped" | "omitted", failed: boolean, seconds: number | null,
 *   weight: number[], reason: string, path: [place: number, words: string][]}} Test
 * @typedef {{weight: number, nodes: number, lowest: number, highest: number, bins: number[]}} Cluster
 * @typedef {(typeof places)[number]} Place
 */

/**
 * @type {{title: string, hasRun: boolean, rule: string | null, caveat: string | null, changes: ChangedFile[],
 *   tests: Test[], files: [path: string, text: string | null][], places: PlaceRow[], edges: number[],
 *   edgeKinds: string[], changed: [place: number, Testing][], runners: [count: number, first: number[]][],
 *   clusters: Cluster[]}}
 */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

const places = data.places.map(
    ([node, kind, name, file, line, endLine, holder, role, weight, coupling, runners], id) => {
        const isStatement = ["statement", "call", "lambda"].includes(kind);
        const [testCount, firstTests] = runners === null ? [null, []] : data.runners[runners];
        return {
            id,
            node,
            kind,
            name,
            file,
            line,
            endLine,
            holder,
            role,
            weight,
            coupling,
            isStatement,
            testCount,
            firstTests,
        };
    },
);
const tests = data.tests;
const selected = tests.filter((test) => test.standing === "selected");
const testingOf = new Map(data.changed);

const WEIGHTS = ["unweighted", "weak", "moderate", "critical"];
const ROLES = { changed: "changed", affected: "depends on a change", needed: "needed by affected code" };
