// Shows the view that the address names, such as `#source/3/21`, so that the back button and links work.

/** @type {Record<string, (...numbers: number[]) => Node>} */
const VIEWS = {
    overview: overviewView,
    tests: testsView,
    impact: impactView,
    source: sourceView,
    graph: graphView,
    clusters: clustersView,
};

function showView() {
    const [wanted, ...numbers] = location.hash.slice(1).split("/");
    const name = Object.hasOwn(VIEWS, wanted) ? wanted : "overview";
    document
        .querySelector("nav")
        ?.replaceChildren(...Object.keys(VIEWS).map((view) => link(view, view === name ? "current" : "", view)));
    document.querySelector("main")?.replaceChildren(VIEWS[name](...numbers.map(Number)));
    scrollTo(0, 0);
    document.querySelector(".files .current")?.scrollIntoView({ block: "nearest" });
    document.querySelector(".target")?.scrollIntoView({ block: "center" });
}

document.title = `${data.title}: slicerank report`;
document.querySelector("h1")?.append(make("span", data.title));
addEventListener("hashchange", showView);
showView();
