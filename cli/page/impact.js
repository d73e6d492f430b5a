// The slice as a tree of packages, classes, methods and statements.
/* exported impactView */

function impactView() {
    const tree = make("");
    const scope = choice(["What depends on the changes", "The whole slice", "Only what changed"], (index) => {
        tree.replaceChildren(
            impactTree([["changed", "affected"], ["changed", "affected", "needed"], ["changed"]][index]),
        );
    });
    return make("", make(".tools", scope, legend()), tree);
}

/** @param {string[]} roles Of the places to show. What holds one of them is shown too. */
function impactTree(roles) {
    const sums = places.map(() => ({
        isShown: false,
        hasChange: false,
        weights: [0, 0, 0],
        members: /** @type {Place[]} */ ([]),
    }));
    /** @type {Place[]} */
    const tops = [];
    // A holder comes before its members, so from the end each is complete when its turn comes.
    for (const place of [...places].reverse()) {
        const own = sums[place.id];
        own.isShown ||= place.file !== null && roles.includes(place.role);
        if (!own.isShown) continue;
        own.hasChange ||= place.role === "changed";
        if (place.isStatement && place.weight > 0) own.weights[3 - place.weight] += 1;
        if (place.holder === null || place.kind === "package") {
            tops.push(place);
            continue;
        }
        const holder = sums[place.holder];
        holder.isShown = true;
        holder.hasChange ||= own.hasChange;
        holder.members.push(place);
        own.weights.forEach((part, index) => (holder.weights[index] += part));
    }
    const size = (/** @type {Place} */ place) => total(sums[place.id].weights);
    const list = (/** @type {Place[]} */ members) => {
        const rank = (/** @type {Place} */ place) =>
            place.isStatement ? 0 : Number(sums[place.id].hasChange) * places.length + size(place);
        members.sort((one, other) => rank(other) - rank(one) || one.line - other.line || one.id - other.id);
        const largest = members.reduce((most, member) => Math.max(most, size(member)), 0);
        return paged(members, (member) => row(member, largest, member === members[0]), 15);
    };
    /** @param {Place} place @param {number} largest @param {boolean} isFirst @returns {HTMLElement} */
    const row = (place, largest, isFirst) => {
        const { hasChange, weights, members } = sums[place.id];
        const name = place.isStatement
            ? excerpt(place)
            : make("b", place.kind === "package" ? label(place) : place.name || "(anonymous)");
        const cells = [
            make(
                "span.name",
                !place.isStatement && make("span.note", `${place.kind} `),
                name,
                hasChange && badge("changed"),
            ),
            placeLink(place),
            place.isStatement ? make("span") : bar(weights, largest),
            make("span.number", !place.isStatement && size(place).toLocaleString("en")),
            make("span.number", place.testCount?.toLocaleString("en") ?? ""),
            link(`graph/${place.id}`, `badge.${WEIGHTS[place.weight]}`, place.coupling.toFixed(2)),
        ];
        return members.length === 0
            ? make(".row.tree", ...cells)
            : disclosure(
                  make("summary.row.tree", ...cells),
                  () => make(".members", list(members)),
                  isFirst && hasChange && (place.kind !== "method" || members.length <= 10),
              );
    };
    const shown = (/** @type {string} */ kind) =>
        places.filter((place) => place.kind === kind && sums[place.id].isShown).length;
    const extent = [
        ...["package", "class", "method"].map((kind) => count(shown(kind), kind)),
        count(total(tops.map(size)), "statement"),
    ];
    const columns = ["", "", "Statements by weight", "", "Tests", "Coupling"].map((title) => make("span", title));
    return card("Impact", extent.join(", "), make(".row.tree.titles", ...columns), list(tops));
}
