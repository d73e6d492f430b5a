// What the views are built from. Text enters the page only through `make`, and so is never read as markup.
/* exported make, link, count, duration, total, badge, bar, legend, card, paged, searchBox, matches, choice,
   disclosure, label, where, linesOf, excerpt, placeLink, testLink */

/** @typedef {Node | string | null | false} Child */

/**
 * @param {string} selector A tag and its classes, such as `span.badge.failed`.
 * @param {Child[]} children
 */
function make(selector, ...children) {
    const [tag, ...classes] = selector.split(".");
    const element = document.createElement(tag || "div");
    element.className = classes.join(" ");
    const spelled = (/** @type {string} */ character) => `\\u{${character.charCodeAt(0).toString(16)}}`;
    for (const child of children) {
        if (child) {
            element.append(
                typeof child === "string" ? child.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, spelled) : child,
            );
        }
    }
    return element;
}

/** @param {string} route @param {string} classes @param {Child[]} children */
function link(route, classes, ...children) {
    return Object.assign(make(`a.${classes}`, ...children), { href: `#${route}` });
}

/** @param {number} number @param {string} noun */
function count(number, noun) {
    return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : noun.endsWith("s") ? "es" : "s"}`;
}

/** @param {number} seconds */
function duration(seconds) {
    return seconds < 1 ? `${(seconds * 1000).toFixed(seconds < 0.01 ? 1 : 0)} ms` : `${seconds.toFixed(1)} s`;
}

/** @param {number[]} numbers */
function total(numbers) {
    return numbers.reduce((sum, number) => sum + number, 0);
}

/** @param {string} kind */
function badge(kind, text = kind) {
    return make(`span.badge.${kind}`, text);
}

/** @param {number[]} parts Critical, moderate and weak. @param {number} whole */
function bar(parts, whole) {
    const piece = (/** @type {number} */ part, /** @type {number} */ index) =>
        Object.assign(make(`i.${WEIGHTS[3 - index]}`), { style: `width: ${(100 * part) / (whole || 1)}%` });
    const title = parts.map((part, index) => `${part} ${WEIGHTS[3 - index]}`).join(", ");
    return Object.assign(make("span.bar", ...parts.map(piece)), { title });
}

function legend() {
    const badges = [3, 2, 1].map((weight) => badge(WEIGHTS[weight], `${WEIGHTS[weight]} (${weight})`));
    return make("span.legend.note", "Weight, by how much affected code it is tied to:", ...badges);
}

/** @param {string} title @param {Child} note @param {Child[]} children */
function card(title, note, ...children) {
    return make("section", make(".head", make("h2", title), make("span.note", note)), ...children);
}

/**
 * Builds only the rows that are asked for, which keeps a large project quick.
 * @template T @param {T[]} items @param {(item: T) => Node} row
 */
function paged(items, row, size = 100) {
    const [rows, more] = [make(""), make("button.more")];
    const grow = () => {
        const shown = rows.childElementCount;
        rows.append(...items.slice(shown, Math.max(size, shown * 3)).map(row));
        more.textContent = `Show more (${(items.length - rows.childElementCount).toLocaleString("en")} left)`;
        more.hidden = rows.childElementCount === items.length;
    };
    more.onclick = grow;
    grow();
    return make("", items.length > 0 ? rows : make("p.empty", "None."), more);
}

/** @param {string} placeholder @param {(query: string) => void} show Called at once, and on each key. */
function searchBox(placeholder, show, value = "") {
    const input = Object.assign(document.createElement("input"), { type: "search", placeholder, value });
    input.ariaLabel = placeholder;
    input.oninput = () => show(input.value);
    show(value);
    return input;
}

/** @param {string} text @param {string} query */
function matches(text, query) {
    return query
        .toLowerCase()
        .split(" ")
        .every((word) => text.toLowerCase().includes(word));
}

/** @param {HTMLElement} summary @param {() => Node} content Built when it is first opened. */
function disclosure(summary, content, open = false) {
    const details = Object.assign(make("details", summary, open && content()), { open });
    details.ontoggle = () => details.childElementCount === 1 && details.append(content());
    return details;
}

/** `Triangle.area`, for a declaration or the statements in it. @param {Place} place @returns {string} */
function label(place) {
    const holder = place.holder === null ? null : places[place.holder];
    if (place.isStatement && holder) return label(holder);
    const name = place.name || (place.kind === "package" ? "(unnamed)" : "(anonymous)");
    return holder && (holder.kind !== "package" || place.kind === "package") ? `${label(holder)}.${name}` : name;
}

/** @param {Place} place */
function where(place) {
    return place.file === null ? "" : `${data.files[place.file][0].split("/").pop()}:${place.line}`;
}

/** @type {string[][]} */
const splitFiles = [];

/** @param {number} file */
function linesOf(file) {
    return (splitFiles[file] ??= data.files[file][1]?.replace(/\n$/, "").split("\n") ?? []);
}

/** @param {Place} place */
function excerpt(place) {
    const text = place.file === null ? null : linesOf(place.file)[place.line - 1]?.trim();
    return make("code", text && !place.name.startsWith("<") ? text : `${place.kind} ${label(place)}`);
}

/** @param {Place} place */
function placeLink(place) {
    return place.file === null ? make("span") : link(`source/${place.file}/${place.line}`, "place", where(place));
}

/** @param {number} position */
function testLink(position) {
    return link(`tests/${position}`, "", tests[position].name.replace(/^[^#]*\./, ""));
}

/** @param {string[]} options @param {(index: number) => void} show Called at once, and on each choice. */
function choice(options, show) {
    const select = document.createElement("select");
    select.append(...options.map((option) => make("option", option)));
    select.onchange = () => show(select.selectedIndex);
    show(0);
    return select;
}
