mod executable;
mod passes;
