//! Which table a header announces.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Wacc,
    Coverage,
    Faults,
    Metrics,
    Curve,
    Orders,
    Outcomes,
    Suite,
}

impl Layout {
    pub const ALL: [Self; 8] = [
        Self::Wacc,
        Self::Coverage,
        Self::Faults,
        Self::Metrics,
        Self::Curve,
        Self::Orders,
        Self::Outcomes,
        Self::Suite,
    ];

    pub fn fits(self, header: &[String]) -> bool {
        let has = |names: &[&str]| names.iter().all(|name| header.iter().any(|title| is_title_of(title, name)));
        match self {
            Self::Wacc => has(&["node", "weight"]),
            Self::Coverage => has(&["test", "node"]) || has(&["test", "file", "line"]),
            Self::Faults => has(&["fault", "test"]) && !Self::Metrics.fits(header),
            Self::Metrics => has(&["suite", "apfd"]),
            Self::Curve => has(&["suite", "position", "found"]),
            Self::Orders => has(&["selection", "strategy", "test"]),
            Self::Outcomes => has(&["mutant", "outcome"]),
            // Its one column is part of other tables. A count of `faults` or `nodes` beside it does not make it one.
            Self::Suite => {
                has(&["test"])
                    && !Self::Metrics.fits(header)
                    && !Self::Curve.fits(header)
                    && !Self::Orders.fits(header)
                    && !Self::Outcomes.fits(header)
                    && !header.iter().any(|title| matches!(letters(title).as_str(), "fault" | "node" | "line"))
            }
        }
    }

    pub fn may_be_matrix(self) -> bool {
        matches!(self, Self::Coverage | Self::Faults)
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Wacc => "a table of weights",
            Self::Coverage => "a coverage table",
            Self::Faults => "a fault table",
            Self::Metrics => "a table of metrics",
            Self::Curve => "a detection curve",
            Self::Orders => "a table of orders",
            Self::Outcomes => "a table of mutants' outcomes",
            Self::Suite => "a test suite",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::Wacc => "run slicerank-cluster, or give CSV with the columns node,weight",
            Self::Coverage => "run slicerank-harness, or give CSV with the columns test,node or test,file,line",
            Self::Faults => {
                "give CSV with the columns fault,test, a matrix with X or 1 in its cells, or PIT's mutations.xml"
            }
            Self::Metrics | Self::Curve => "run slicerank-evaluate",
            Self::Orders => "run slicerank-prioritize --compare",
            Self::Outcomes => "run slicerank-harness mutants",
            Self::Suite => "run slicerank-prioritize, or give CSV with the column test",
        }
    }
}

/// `Test`, ` tests `, `Test case` and `TEST_NAME` all name the column `test`.
pub fn is_title_of(title: &str, name: &str) -> bool {
    const ENDINGS: [&str; 6] = ["", "s", "id", "name", "case", "cases"];
    letters(title).strip_prefix(&letters(name)).is_some_and(|ending| ENDINGS.contains(&ending))
}

pub fn letters(title: &str) -> String {
    title.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
