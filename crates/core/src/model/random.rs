use oorandom::Rand32;

/// What a random stream is for. One seed drives them all, and no two overlap.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Traffic,
    Order(u32),
    Step(u32),
    Arrivals,
}

/// A generator that gives the same numbers on every platform, and in every release.
pub(crate) struct Random(Rand32);

impl Random {
    pub fn new(seed: u64, stream: Stream) -> Self {
        let stream = match stream {
            Stream::Traffic => 0,
            Stream::Order(order) => 1 << 32 | u64::from(order),
            Stream::Step(number) => 2 << 32 | u64::from(number),
            Stream::Arrivals => 3 << 32,
        };
        Self(Rand32::new(scramble(scramble(seed) ^ stream)))
    }

    /// Uniform in `0..bound`, which must not be empty.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.rand_range(0..bound as u32) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Exponentially distributed, with mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(self.fraction())
    }

    /// Uniform between 0 and 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (f64::from(self.0.rand_u32()) + 0.5) / (1_u64 << 32) as f64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// SplitMix64's output function: nearby seeds start far apart.
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
