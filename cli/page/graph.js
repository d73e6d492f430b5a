// One place, between what it depends on and what depends on it.
/* exported graphView */

const NEIGHBOURS_SHOWN = 8;

/** @param {number} [chosen] */
function graphView(chosen) {
    const first = (/** @type {Role} */ role) => places.find((place) => place.role === role);
    const place = places[chosen ?? data.changed[0]?.[0]] ?? first("changed") ?? first("affected");
    if (!place) return make("p.empty", "No Java code is affected.");
    const sides = [neighbours(place.id, 1), neighbours(place.id, 0)];
    const kinds = data.edgeKinds.filter((kind) => sides.some((side) => side.some(([, own]) => own.includes(kind))));
    const [drawing, found] = [make(""), make(".found")];
    const draw = (/** @type {string} */ kind, /** @type {number} */ most) => {
        const all = sides.map((side) => side.filter(([, own]) => !kind || own.includes(kind)));
        const [before, after] = all.map((side) => side.slice(0, most));
        const column = (/** @type {Neighbour[]} */ side) =>
            make("", ...side.map(([other, own]) => box(other, own.join(", "))));
        const more = Object.assign(make("button.more", "Show more"), { onclick: () => draw(kind, most * 4) });
        const titles = [
            `What it depends on (${all[0].length})`,
            "",
            "",
            "",
            `What depends on it (${all[1].length})`,
        ].map((title) => make("span.note", title));
        const picture = [
            column(before),
            arrows(before.length, true),
            make(".centre", box(place, place.kind)),
            arrows(after.length, false),
            column(after),
        ];
        drawing.replaceChildren(
            make("", make(".graph", ...titles, ...picture), all.some((side) => side.length > most) && more),
        );
    };
    const filter = choice(["All kinds of dependence", ...kinds], (index) =>
        draw(kinds[index - 1] ?? "", NEIGHBOURS_SHOWN),
    );
    const finder = searchBox("Go to a class, method or field", (query) => {
        const hits = query
            ? places.filter((other) => !other.isStatement && other.file !== null && matches(label(other), query))
            : [];
        found.replaceChildren(
            query &&
                make(
                    "section",
                    paged(hits, (hit) => link(`graph/${hit.id}`, "row", label(hit), make("span.note", where(hit))), 8),
                ),
        );
    });
    const facts = `Node ${place.node}, ${ROLES[place.role]} · coupling ${place.coupling}, ${WEIGHTS[place.weight]} ·`;
    const runners = place.firstTests.map((position) => tests[position]);
    return make(
        "",
        make(".tools", finder, filter, legend()),
        found,
        card(label(place), make("span", `${facts} `, placeLink(place)), drawing),
        place.testCount !== null &&
            card(
                `Covered by ${count(place.testCount, "test")}`,
                "The first of them in the order",
                paged(runners, shortTestRow),
            ),
    );
}

/** @typedef {[Place, kinds: string[]]} Neighbour */

/** Changes and what they affect come first. @param {number} id @param {0 | 1} end Of the edge, where `id` stands. */
function neighbours(id, end) {
    /** @type {Map<Place, string[]>} */
    const found = new Map();
    for (let edge = 0; edge < data.edges.length; edge += 3) {
        if (data.edges[edge + end] !== id) continue;
        const other = places[data.edges[edge + 1 - end]];
        found.set(other, [...(found.get(other) ?? []), data.edgeKinds[data.edges[edge + 2]]]);
    }
    const rank = (/** @type {Neighbour} */ [place]) => Object.keys(ROLES).indexOf(place.role);
    return [...found].sort((one, other) => rank(one) - rank(other));
}

/** @param {Place} place @param {string} note */
function box(place, note) {
    const head = make(
        ".head",
        make("span", where(place) || label(place), place.role === "changed" && badge("changed")),
        make("span.note", note),
    );
    const text = excerpt(place);
    return Object.assign(link(`graph/${place.id}`, `box.${WEIGHTS[place.weight]}`, head, text), {
        title: `${label(place)}: ${text.textContent}\n${note}`,
    });
}

/** Curves between a column of boxes and the middle. One unit is the height of a box. @param {number} boxes @param {boolean} isInward */
function arrows(boxes, isInward) {
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    svg.setAttribute("viewBox", `0 0 1 ${boxes || 1}`);
    for (let index = 0; index < boxes; index += 1) {
        const [from, to] = isInward ? [index + 0.5, boxes / 2] : [boxes / 2, index + 0.5];
        const curve = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
        curve.setAttribute("d", `M0 ${from} C.5 ${from} .4 ${to} .85 ${to} H1 m-.12 -.07 l.12 .07 l-.12 .07`);
    }
    return svg;
}
