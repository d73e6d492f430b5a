//! Lists of values by a dense key, in two vectors: the form in which stages walk a graph's edges.

pub struct Adjacency<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Adjacency<T> {
    /// Each list keeps the order of `pairs`.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Counting two places ahead lets the filling pass leave each start where it belongs.
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let filler = pairs.clone().next();
        let mut values = filler.map_or_else(Vec::new, |(_, value)| vec![value; starts[keys + 1] as usize]);
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        Self { starts, values }
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
