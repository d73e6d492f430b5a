//! `explain` and `report`. The expected paths and lines are read off the sample's sources.

use std::process::Command;

use serde_json::{Value, json};

use crate::checkout::{Checkout, DISCOUNTS, Done, GREETS, LEFT, PRICE, STOCK, TOTALS};

const MARKUP: &str = "</script><img src=x><!--<script>&amp; /* scripts */";

/// What the page is given.
fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn report(shop: &Checkout, options: &str) -> Value {
    let path = shop.slicerank(format!("report {options}").trim()).exits(0).out;
    data(&shop.text(path.trim_end()))
}

/// Each changed statement's line, with whether a test covers it.
fn changed_lines(report: &Value) -> Value {
    let changed = report["changed"].as_array().unwrap().iter();
    changed.map(|row| json!([report["places"][row[0].as_u64().unwrap() as usize][4], row[1]])).collect()
}

#[test]
fn explain_gives_the_path_to_a_selected_test_and_the_grounds_for_skipping_another() {
    let shop = Checkout::recorded();
    shop.edit(PRICE, "return each * count;", "int sum = each * count; // \x1b[2J\n        return sum;");
    let position = shop.slicerank("select").out.lines().position(|test| test == TOTALS[1]).unwrap() + 1;
    let path = r"From the change to a line that it ran
  src/main/java/shop/Price.java:5: changed
      int sum = each * count; // \u{1b}[2J
  src/main/java/shop/Price.java:6: uses that value (data)
      return sum;
  src/test/java/shop/PriceTest.java:26: gets that as the result of a call (parameter_out)
      assertEquals(200, Price.total(2, 100));
";
    let selected = shop.slicerank("explain Bulk.total").exits(0).says(path);
    let selected = selected.says(&format!("shop.PriceTest$Bulk#total is selected, at place {position} of 2."));
    selected.says("It ran src/main/java/shop/Price.java:5.").says(&format!("Why at place {position}"));

    let skipped = shop.slicerank(&format!("explain {LEFT}")).exits(0).says("shop.StockTest#left is skipped.");
    let skipped = skipped.says("it passed").says("only to a test that ran src/main/java/shop/Price.java:5.");
    assert!(!skipped.out.contains('\x1b'), "colour is for a terminal");
    shop.slicerank("explain shop.StockTest#lost").exits(2).says("no test is called shop.StockTest#lost");
}

#[test]
fn a_change_that_flows_nowhere_is_explained_by_the_calls_that_lead_to_it() {
    let shop = Checkout::recorded();
    shop.edit(STOCK, "return held - sold;", "if (held < 0) System.out.print(held);\n        return held - sold;");
    let path = "  src/main/java/shop/Stock.java:5: changed
      if (held < 0) System.out.print(held);
  src/test/java/shop/StockTest.java:22: calls the method of that (call)
";
    shop.slicerank("explain left").exits(0).says(path);
}

#[test]
fn each_test_gets_the_path_from_the_change_that_reaches_it() {
    let shop = Checkout::recorded();
    shop.edit(STOCK, "return held < 3;\n    }", "return held < LOW;\n    }\n    static final int LOW = 2;");
    let low = shop.slicerank("explain low").exits(0).says("src/main/java/shop/Stock.java:9: changed");
    low.says("src/test/java/shop/StockTest.java:27: gets that");
    shop.edit("src/test/java/shop/PriceTest.java", "assertEquals(6, Price.total(2, 3));", "");
    let total = shop.slicerank("explain PriceTest#total").exits(0).says("a statement was deleted in PriceTest.total");
    assert!(!total.out.contains("Stock.java"), "that change does not reach it:\n{}", total.out);
}

#[test]
fn a_resource_and_a_shard_are_explained_without_the_graph() {
    let shop = Checkout::recorded();
    shop.write("src/main/resources/greeting.txt", "Hi");
    shop.slicerank(&format!("explain {GREETS}")).exits(0).says("is selected").says("It opened or looked for");
    let elsewhere = shop.slicerank("explain greets --shard 2/2").exits(0).says("is left out, though it may fail");
    assert!(!elsewhere.out.contains("safe"), "{}", elsewhere.out);
    assert_eq!(
        report(&shop, "")["changes"][0]["changes"],
        json!([["src/main/resources/greeting.txt: the file was edited", 1]])
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_colour_unless_it_asks_for_none() {
    let shop = Checkout::recorded();
    let on_a_terminal = |setting: &str| {
        let mut script = shop.command("script");
        script.args(["-qec", &format!("env {setting} \"$SLICERANK\" explain left"), "/dev/null"]);
        script.env("SLICERANK", env!("CARGO_BIN_EXE_slicerank")).env("TERM", "xterm").env_remove("NO_COLOR");
        Done::of(script.stdin(std::process::Stdio::null()).spawn().unwrap()).exits(0).says("skipped").out
    };
    assert!(on_a_terminal("").contains("\x1b[32mskipped"));
    assert!(!on_a_terminal("NO_COLOR=1").contains('\x1b'));
}

/// Line 5 runs, 7 runs only for a negative count, 12 is called by line 5, and 15 by nothing.
fn with_new_code() -> Checkout {
    let shop = Checkout::recorded();
    let source = format!(
        "package shop;

public class Price {{
    public static int total(int each, int count) {{
        int sum = times(each, count); // {MARKUP}
        if (count < 0) {{
            throw new IllegalArgumentException(\"größe\");
        }}
        return sum;
    }}
    private static int times(int each, int count) {{
        return each + count;
    }}
    private static int unused() {{
        return 1;
    }}
    public static int discounted(int price) {{
        return price - 10;
    }}
}}"
    );
    shop.write(PRICE, source.replace('\n', "\r\n"));
    shop
}

#[test]
fn the_report_holds_the_order_and_the_lines_that_no_test_covers_and_source_stays_text() {
    let shop = with_new_code();
    let report = report(&shop, "");
    let tests = report["tests"].as_array().unwrap();
    let selected =
        tests.iter().filter(|test| test["standing"] == "selected").map(|test| test["name"].as_str().unwrap());
    assert_eq!(Vec::from_iter(selected), Vec::from_iter(shop.slicerank("select").out.lines()));
    assert!(tests.iter().any(|test| test["name"] == DISCOUNTS[0] && test["standing"] == "skipped"));
    let expected =
        json!([[5, "covered"], [6, "covered"], [7, "covered"], [9, "covered"], [12, "unknown"], [15, "uncovered"]]);
    assert_eq!(changed_lines(&report), expected);

    let file = report["files"].as_array().unwrap().iter().find(|file| file[0] == PRICE).unwrap();
    assert_eq!(file[1], shop.text(PRICE).replace("\r\n", "\n"));
    let page = shop.text(".slicerank/report.html");
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(!page.contains("<img") && !page.contains("<!--") && !page.contains("<link"));
}

#[test]
fn what_only_depended_on_deleted_code_is_not_called_changed() {
    let shop = Checkout::recorded();
    shop.edit(STOCK, "return held - sold;", "rest = held - sold;\n        return rest;");
    shop.edit(STOCK, "return held < 3;\n    }", "return held < 3;\n    }\n    static int rest;");
    shop.slicerank("run").exits(0);
    shop.edit(STOCK, "rest = held - sold;", "");
    let explained =
        shop.slicerank("explain left").exits(0).says("Stock.java:12: held or depended on code that is gone");
    explained.says("Stock.java:6: reads what was stored").says("StockTest.java:22: gets that");
    let report = report(&shop, "");
    assert_eq!(changed_lines(&report), json!([]));
    let places = report["places"].as_array().unwrap();
    assert!(places.iter().any(|place| place[7] == "affected") && places.iter().all(|place| place[7] != "changed"));
}

#[test]
fn after_a_run_the_changes_that_it_tested_can_still_be_seen() {
    let shop = with_new_code();
    shop.slicerank("explain --last-run left").exits(2).says("leave out --last-run");
    let run = shop.slicerank("run").exits(1);
    assert!(!format!("{}{}", run.out, run.err).contains(['\x1b', '\r']), "progress is for a terminal");
    shop.slicerank("explain Bulk#total").exits(0).says("It failed when it last ran.").says("--last-run");
    let explained = shop.slicerank("explain --last-run Bulk#total").exits(0).says("It failed in the last run.");
    explained.says("src/test/java/shop/PriceTest.java:26: gets that");
    let expected =
        json!([[5, "covered"], [6, "covered"], [7, "uncovered"], [9, "covered"], [12, "covered"], [15, "uncovered"]]);
    assert_eq!(changed_lines(&report(&shop, "--last-run")), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_draws_every_view_and_shows_markup_as_text() {
    let shop = with_new_code();
    report(&shop, "");
    let escaped = MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    for (view, part) in [
        ("overview", "1 of 6 changed lines"),
        ("tests", "gets that as the result of a call"),
        ("impact", "Statements by weight"),
        ("source", &escaped),
        ("graph", &escaped),
        ("clusters", "Nodes by coupling"),
    ] {
        let mut chromium = Command::new("chromium");
        chromium.args(["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]);
        chromium.arg(format!("--user-data-dir={}", shop.path("browser").display()));
        let page = chromium.arg(format!("file://{}#{view}", shop.path(".slicerank/report.html").display())).output();
        let page = String::from_utf8(page.unwrap().stdout).unwrap();
        let main = page.split_once("<main>").unwrap().1.split_once("</main>").unwrap().0;
        assert!(main.contains(part) && !main.contains("<img"), "{view}: {main}");
    }
}
