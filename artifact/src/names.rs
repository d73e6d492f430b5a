use rustc_hash::FxHashMap;

/// Numbers names in the order in which they first appear.
#[derive(Default)]
pub(crate) struct Numbering(FxHashMap<String, usize>);

impl Numbering {
    /// The item called `name`, which `new` adds to `items` the first time.
    pub fn index<T>(&mut self, items: &mut Vec<T>, name: &str, new: impl FnOnce(String) -> T) -> usize {
        self.0.get(name).copied().unwrap_or_else(|| {
            self.0.insert(name.to_owned(), items.len());
            items.push(new(name.to_owned()));
            items.len() - 1
        })
    }
}
