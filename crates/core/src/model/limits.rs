//! The largest inputs that the planner takes.

/// Nodes of a network.
pub const NODES: usize = 5_000;
/// Links of a network.
pub const LINKS: usize = 50_000;
/// Kilometres of one link.
pub const LINK_KM: f64 = 1_000_000.0;
/// Spans of one link that gives its own, and the kilometres of each.
pub const SPANS: usize = 1_000;
pub(crate) const SPAN_KM: f64 = 1_000.0;
/// The least and the most loss of a fibre.
pub const LOSS_DB_PER_KM: (f64, f64) = (0.01, 2.0);
/// The price of one fibre.
pub(crate) const PRICE: f64 = 1e15;
/// Directed demands, listed or generated.
pub const DEMANDS: u32 = 200_000;
/// Cores of one fibre.
pub const CORES: usize = 64;
/// Slots of one core.
pub const SLOTS: u32 = 4_096;
/// Gb/s of a mean or a least size.
pub(crate) const GBPS: u32 = 1_000_000;
/// Candidate routes of one demand.
pub const ROUTES: u32 = 64;
/// Demand orders of one run.
pub const ORDERS: u32 = 10_000_000;
/// Seeds of one sweep, and its runs in all.
pub const SEEDS: u32 = 1_000;
pub const RUNS: usize = 20_000;
/// Seeds are whole numbers that JavaScript holds exactly.
pub const SEED: u64 = (1 << 53) - 1;
/// Working memory of one thread or worker, in bytes.
pub const MEMORY: u64 = 1 << 30;
