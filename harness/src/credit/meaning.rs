//! What a probe's lines and facts mean for whoever reached it. The letters are those of the agent's `Fact`.

use std::collections::HashMap;

use super::files::Files;
use super::item::{self, Item, Names};
use crate::ledger::Fork;

/// The agent's line number for a class file that names no lines, or that could not be instrumented.
const ALL_LINES: &str = "0";

pub struct Meanings<'a> {
    pub names: Names,
    files: &'a Files<'a>,
    /// The project's classes that were loaded: the name of the source file, if known, and the direct supertypes.
    loaded: HashMap<&'a str, (&'a str, &'a [String])>,
    /// What using each class amounts to.
    uses: HashMap<String, Vec<Item>>,
}

impl<'a> Meanings<'a> {
    pub fn new(forks: impl Iterator<Item = &'a Fork>, files: &'a Files<'a>) -> Self {
        let class = |row: &'a [String]| match row {
            [name, source, supertypes @ ..] => Some((name.as_str(), (source.as_str(), supertypes))),
            _ => None,
        };
        let loaded = forks.flat_map(|fork| fork.rows.all("class")).filter_map(class).collect();
        Self { names: Names::default(), files, loaded, uses: HashMap::new() }
    }

    /// What counts for every test of the JVM, once anyone has reached the probe, is added to `for_all`.
    pub fn of_probe(&mut self, owner: &str, lines: &str, facts: &[String], for_all: &mut Vec<Item>) -> Vec<Item> {
        let mut items = Vec::new();
        if !owner.is_empty() {
            self.add_use(owner, &mut items);
            self.add_lines(owner, lines, &mut items);
        }
        for (letter, name) in facts.iter().filter_map(|fact| fact.split_at_checked(1)) {
            match letter {
                "U" => self.add_use(name, &mut items),
                "M" => self.add_each(name, Item::Class, &mut items),
                "Q" => {
                    items.push(Item::Class(self.names.of(name)));
                    self.add_each(name, Item::Class, &mut items);
                }
                "N" => items.push(Item::Constructs(self.names.of(name))),
                "I" => items.push(Item::RunsInstanceMethod(self.names.of(name))),
                "R" => {
                    self.add_use(name, &mut items);
                    self.add_each(name, Item::Reflected, &mut items);
                }
                "S" => items.push(Item::Scope(self.names.filling(name))),
                "B" => {
                    let class = class_in(self.files.on_class_path(name).unwrap_or(name));
                    if let Some(class) = class.filter(|class| self.is_projects(class)) {
                        self.add_lines(&class, ALL_LINES, &mut items);
                    }
                }
                "F" => match self.files.on_class_path(name) {
                    Some(resource) => self.add_resource(resource, &mut items),
                    None => items.extend(self.files.is_input(name).then(|| Item::File(self.names.of(name)))),
                },
                "L" => items.extend(self.files.listed(name).iter().map(|folder| Item::Listed(self.names.of(folder)))),
                "P" => self.add_resource(name, &mut items),
                "G" => self.add_resource(name, for_all),
                _ => {}
            }
        }
        item::tidy(&mut items);
        items
    }

    /// A use that would initialize the class, had no earlier test done so.
    pub fn add_use(&mut self, class: &str, items: &mut Vec<Item>) {
        if !self.uses.contains_key(class) {
            let names = self.with_supertypes(class).into_iter();
            let used =
                names.flat_map(|name| [Item::Class(self.names.of(name)), Item::Scope(self.names.initialization(name))]);
            self.uses.insert(class.to_owned(), used.collect());
        }
        items.extend(&self.uses[class]);
    }

    fn add_each(&mut self, class: &str, item: fn(item::Name) -> Item, items: &mut Vec<Item>) {
        items.extend(self.with_supertypes(class).into_iter().map(|name| item(self.names.of(name))));
    }

    /// Only those of the project.
    fn with_supertypes<'b>(&self, class: &'b str) -> Vec<&'b str>
    where
        'a: 'b,
    {
        let mut found: Vec<_> = self.is_projects(class).then_some(class).into_iter().collect();
        let mut next = 0;
        while let Some(name) = found.get(next) {
            for supertype in self.loaded.get(name).map_or(&[][..], |&(_, supertypes)| supertypes) {
                if self.loaded.contains_key(supertype.as_str()) && !found.contains(&supertype.as_str()) {
                    found.push(supertype);
                }
            }
            next += 1;
        }
        found
    }

    fn is_projects(&self, class: &str) -> bool {
        self.loaded.contains_key(class) || !self.files.sources(&self.source_of(class)).is_empty()
    }

    fn source_of(&self, class: &str) -> String {
        let (package, simple) = class.rsplit_once('.').unwrap_or(("", class));
        let declared = self.loaded.get(class).map(|&(source, _)| source.to_owned()).filter(|source| !source.is_empty());
        let file = declared.unwrap_or_else(|| format!("{}.java", simple.split('$').next().unwrap_or(simple)));
        crate::places::join(&package.replace('.', "/"), &file)
    }

    fn add_lines(&mut self, class: &str, lines: &str, items: &mut Vec<Item>) {
        let path = self.source_of(class);
        let source = self.names.of(&path);
        if lines.trim() == ALL_LINES {
            items.extend((1..=self.files.line_count(&path)).map(|line| Item::Line(source, line)));
        } else {
            items.extend(lines.split_ascii_whitespace().flat_map(str::parse).map(|line| Item::Line(source, line)));
        }
    }

    fn add_resource(&mut self, name: &str, items: &mut Vec<Item>) {
        match class_in(name) {
            Some(class) => {
                self.add_each(&class, Item::Class, items);
                self.add_each(&class, Item::Reflected, items);
            }
            None => items.extend(self.files.resources(name).iter().map(|path| Item::File(self.names.of(path)))),
        }
    }
}

fn class_in(resource: &str) -> Option<String> {
    Some(resource.strip_suffix(".class")?.trim_start_matches('/').replace('/', "."))
}
