mod greedy;
mod strategies;
