mod greedy;
mod impact;
mod strategies;
