//! Random streams, logarithms and vector dispatch: the same bits on every platform.
//! It knows nothing of any problem.

pub mod draws;
pub mod lanes;
pub mod math;
pub mod random;
pub mod simd;
pub mod tape;
pub mod twister;
pub mod vector;
