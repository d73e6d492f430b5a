mod compare;
mod greedy;
mod impact;
mod strategies;
