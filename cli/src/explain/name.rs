//! The test that the user means, who may have copied its name from Maven, an IDE or a stack trace.

use artifact::{Error, Result};

use crate::output::listed;

/// An index into `tests`.
pub fn find(typed: &str, tests: &[&str]) -> Result<usize> {
    if let Some(exact) = tests.iter().position(|&test| test == typed) {
        return Ok(exact);
    }
    let dotted = |name: &str| format!(".{}", name.replace(['#', '$'], "."));
    // The parameters and the number of one run of a parameterized test.
    let wanted = dotted(typed.trim().split(['(', '[']).next().unwrap_or_default());
    let matching =
        |fits: &dyn Fn(&str) -> bool| Vec::from_iter((0..tests.len()).filter(|&test| fits(&dotted(tests[test]))));
    let choices = |found: &[usize]| listed(&Vec::from_iter(found.iter().map(|&test| tests[test].to_owned())));
    let found = matching(&|name| name.ends_with(&wanted));
    match found[..] {
        [only] => return Ok(only),
        [] => {}
        _ => return Err(Error::new(format_args!("{typed} could be:{}\n", choices(&found)), "name one of them")),
    }
    let last_part = wanted.rsplit('.').next().unwrap_or_default().to_lowercase();
    Err(match matching(&|name| name.to_lowercase().contains(&last_part))[..] {
        [] => {
            Error::new(format_args!("no test is called {typed}"), "write pkg.Class#method, as `slicerank select` does")
        }
        ref alike => Error::new(
            format_args!("no test is called {typed}, but there are:{}\n", choices(alike)),
            "name one of them",
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TESTS: [&str; 3] = ["p.PriceTest#total", "p.PriceTest$Bulk#total", "p.StockTest#low"];

    #[test]
    fn a_test_is_found_by_the_end_of_its_name_in_any_tool_s_spelling() {
        for (typed, test) in
            [("PriceTest#total", 0), ("p.PriceTest.Bulk.total", 1), ("low", 2), ("StockTest.low(int)[1]", 2)]
        {
            assert_eq!(find(typed, &TESTS).unwrap(), test, "{typed}");
        }
    }

    #[test]
    fn an_unclear_name_lists_what_it_may_mean() {
        let refusal = |typed| find(typed, &TESTS).unwrap_err().to_string();
        assert!(refusal("total").contains("could be:\n  p.PriceTest#total\n  p.PriceTest$Bulk#total\n"));
        assert!(refusal("StockTest").contains("there are:\n  p.StockTest#low\n"));
        assert!(refusal("Test#high").starts_with("no test is called Test#high ("));
    }
}
