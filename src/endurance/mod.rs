//! Tests of the whole, under crashes and over long runs. `docs/robustness.md` says how to run the slow ones.

mod crash;
#[cfg(target_os = "linux")]
mod hour;
#[cfg(unix)]
mod kills;
