mod compare;
mod impact;
mod strategies;
