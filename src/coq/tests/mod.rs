mod coverage;
mod mirror;
