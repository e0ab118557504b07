use super::primitives::count_step;
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::panic::RefUnwindSafe;

#[own_layout]
pub struct Barrier {
    arrivals: UnsafeCell<u32>,
    rounds: UnsafeCell<u32>,
    threads: usize,
}

pub struct BarrierWaitResult(bool);

unsafe impl Sync for Barrier {}
impl RefUnwindSafe for Barrier {}

impl Barrier {
    pub const fn new(n: usize) -> Barrier {
        Barrier {
            arrivals: UnsafeCell::new(0),
            rounds: UnsafeCell::new(0),
            threads: if n == 0 { 1 } else { n },
        }
    }

    pub fn wait(&self) -> BarrierWaitResult {
        let earlier = count_step(self.arrivals.get(), 0, u32::MAX, 1, false, true) as usize;
        let round = (earlier / self.threads) as u32;
        let leads = (earlier + 1) % self.threads == 0;
        if leads {
            count_step(self.rounds.get(), round, round, 1, true, true);
        } else {
            count_step(self.rounds.get(), round + 1, u32::MAX, 0, true, true);
        }
        BarrierWaitResult(leads)
    }
}

impl BarrierWaitResult {
    pub fn is_leader(&self) -> bool {
        self.0
    }
}

impl Debug for Barrier {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Barrier { .. }")
    }
}

impl Debug for BarrierWaitResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("BarrierWaitResult").field("is_leader", &self.0).finish()
    }
}
