/// Each vertex's neighbours, in one array.
pub struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    pub fn new(vertices: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; vertices + 1];
        pairs.clone().for_each(|(vertex, _)| starts[vertex as usize] += 1);
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        // Each list is filled from its end, which leaves `starts` at its start.
        let mut neighbours = vec![0; starts[vertices]];
        pairs.for_each(|(vertex, neighbour)| {
            starts[vertex as usize] -= 1;
            neighbours[starts[vertex as usize]] = neighbour;
        });
        Self { starts, neighbours }
    }

    pub fn of(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}
