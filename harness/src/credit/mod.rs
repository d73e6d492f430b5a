//! Decides what each test used, from what the agent saw happen.
//!
//! The agent reports which probes were reached on behalf of each test and each scope. Here they become lines, classes
//! and files, and each test is linked to the scopes whose results it used.

mod files;
mod item;
mod kept;
mod meaning;
mod table;

use std::collections::{BTreeMap, HashMap, HashSet};

use artifact::coverage::Coverage;

use crate::Setup;
use crate::ledger::{Fork, class_of};
use crate::places::{self, Places};
use crate::session::Session;
use crate::snapshot::Snapshot;
use files::Files;
use item::{Item, Name};
use meaning::Meanings;

/// What tests and scopes used, by their names and descriptions.
#[derive(Default)]
struct Uses {
    tests: HashMap<Name, Vec<Item>>,
    scopes: HashMap<Name, Vec<Item>>,
}

pub fn coverage(session: &Session, setup: &Setup, snapshot: &Snapshot, places: &Places) -> Coverage {
    let files = Files::new(setup, snapshot, places);
    let mut meanings = Meanings::new(session.forks.values(), &files);
    let mut uses = Uses::default();
    for fork in session.forks.values() {
        add_fork(fork, &mut meanings, &mut uses, places);
    }
    let mut names = meanings.names;
    let order: Vec<_> = session.ledger.tests.iter().map(|test| names.of(&test.name)).collect();
    kept::link_makers(&mut uses, &order, &mut names);
    table::coverage(&uses, &session.ledger, &order, &names, &files)
}

fn add_fork(fork: &Fork, meanings: &mut Meanings, uses: &mut Uses, places: &Places) {
    let folder = places::in_project(&places.portable(fork.rows.text("folder"))).filter(|folder| !folder.is_empty());
    let jvm = format!("the start of the tests{}", folder.map(|folder| format!(" in {folder}")).unwrap_or_default());
    let jvm = meanings.names.of(&jvm);
    let mut for_all = Vec::new();
    let probes: HashMap<&str, Vec<Item>> = (fork.rows.all("probe"))
        .filter_map(|row| match row {
            [number, owner, lines, facts @ ..] => {
                Some((number.as_str(), meanings.of_probe(owner, lines, facts, &mut for_all)))
            }
            _ => None,
        })
        .collect();
    let at_start = uses.scopes.entry(jvm).or_default();
    at_start.extend(for_all);
    item::tidy(at_start);

    let mut reached: BTreeMap<(&str, &str), HashSet<&str>> = BTreeMap::new();
    for row in fork.rows.all("ran") {
        if let [kind, name, numbers] = row {
            reached.entry((kind, name)).or_default().extend(numbers.split_ascii_whitespace());
        }
    }
    for ((kind, name), numbers) in reached {
        let items = match kind {
            "test" => uses.tests.entry(meanings.names.of(name)),
            "class" => uses.scopes.entry(meanings.names.set_up(name)),
            "init" => uses.scopes.entry(meanings.names.initialization(name)),
            "memo" => uses.scopes.entry(meanings.names.filling(name)),
            _ => uses.scopes.entry(jvm),
        };
        let items = items.or_default();
        items.extend(numbers.iter().filter_map(|number| probes.get(number)).flatten());
        item::tidy(items);
    }

    for (test, classes_around) in &fork.tests {
        let own = class_of(test);
        let enclosing = own.match_indices('$').map(|(end, _)| &own[..end]);
        let mut items = vec![Item::Scope(jvm)];
        for class in enclosing.chain([own]).chain(classes_around.iter().map(String::as_str)) {
            items.push(Item::Scope(meanings.names.set_up(class)));
            meanings.add_use(class, &mut items);
        }
        let used = uses.tests.entry(meanings.names.of(test)).or_default();
        used.extend(items);
        item::tidy(used);
    }
}
