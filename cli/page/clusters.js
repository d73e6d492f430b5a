// How coupling falls into the three weights.
/* exported clustersView */

function clustersView() {
    const { clusters } = data;
    if (clusters.length === 0) return make("p.empty", "No Java code is affected.");
    const sums = clusters[0].bins.map((_, bin) => total(clusters.map((cluster) => cluster.bins[bin])));
    const highest = Math.max(...sums);
    const column = (/** @type {number} */ sum, /** @type {number} */ bin) => {
        const parts = clusters
            .filter(({ bins }) => bins[bin] > 0)
            .map(({ weight, bins }) =>
                Object.assign(make(`i.${WEIGHTS[weight]}`), { style: `height: ${(100 * bins[bin]) / highest}%` }),
            );
        return Object.assign(make("", ...parts), {
            title: `${count(sum, "node")} from ${(bin / sums.length).toFixed(2)}`,
        });
    };
    const axis = make(".axis", ...["0", "0.25", "0.5", "0.75", "1"].map((tick) => make("span.note", tick)));
    const cluster = (/** @type {Cluster} */ { weight, nodes, lowest, highest }) => {
        const methods = places.filter(
            (place) => place.kind === "method" && place.file !== null && place.weight === weight,
        );
        methods.sort((one, other) => other.coupling - one.coupling);
        const row = (/** @type {Place} */ method) =>
            make(
                ".row.change",
                link(`source/${method.file}/${method.line}`, "name", label(method)),
                make("span.number", method.coupling.toFixed(3)),
            );
        const range = `coupling ${lowest.toFixed(2)} to ${highest.toFixed(2)}`;
        return card(
            count(nodes, "node"),
            make("span", range, badge(WEIGHTS[weight])),
            make(".row.titles", count(methods.length, "method")),
            paged(methods, row, 10),
        );
    };
    const meaning = `The share of the slice that a node depends on, or that depends on it. The highest bar has ${count(highest, "node")}.`;
    return make(
        "",
        card("Nodes by coupling", meaning, make(".histogram", ...sums.map(column)), axis),
        make(".thirds", ...clusters.map(cluster)),
    );
}
