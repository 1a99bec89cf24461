use crate::model::{Fibre, Refusal};

/// One fibre whose cores and slots are set by hand.
#[derive(Clone, Debug)]
pub struct Sandbox {
    pub fibre: Fibre,
    /// For each core, whether it runs forward; none if it is off.
    pub directions: Vec<Option<bool>>,
    /// For each core, its lit slots as bits.
    pub lit: Vec<u32>,
}

impl Sandbox {
    pub const SLOTS: usize = 10;

    /// A fibre with every slot lit, and all cores running one way.
    #[doc(hidden)]
    pub fn fully_lit(cores: u32) -> Result<Self, Refusal> {
        let fibre = Fibre::built_in(cores)?;
        Ok(Self {
            directions: vec![Some(true); fibre.cores()],
            lit: vec![(1 << Self::SLOTS) - 1; fibre.cores()],
            fibre,
        })
    }

    pub fn is_lit(&self, core: usize, slot: usize) -> bool {
        self.directions[core].is_some() && self.lit[core] >> slot & 1 == 1
    }

    pub fn is_full(&self) -> bool {
        (0..self.fibre.cores()).all(|core| (0..Self::SLOTS).all(|slot| self.is_lit(core, slot)))
    }

    /// The crosstalk factor of two cores.
    pub fn factor(&self, a: usize, b: usize) -> u64 {
        let is_same_way = self.directions[a].is_some() && self.directions[a] == self.directions[b];
        let lit = |core: usize| {
            let slots = (0..u32::BITS).filter(move |slot| self.lit[core] >> slot & 1 == 1);
            slots.map(|slot| slot..slot + 1)
        };
        if is_same_way { self.fibre.crosstalk_factor([a, b], [lit(a), lit(b)]) } else { 0 }
    }

    /// The crosstalk factor over all ordered pairs of cores, as in a plan.
    pub fn crosstalk(&self) -> u64 {
        let cores = 0..self.fibre.cores();
        cores.clone().flat_map(|a| cores.clone().map(move |b| self.factor(a, b))).sum()
    }

    /// The fully lit fibre with the least crosstalk, found by trying every pattern, one turned core
    /// at a time.
    #[doc(hidden)]
    pub fn least_crosstalk(cores: u32) -> Result<Self, Refusal> {
        let mut sandbox = Self::fully_lit(cores)?;
        let fibre = &sandbox.fibre;
        let count = sandbox.fibre.cores();
        if count > 20 {
            return Err(Refusal::UnknownFibre(cores));
        }
        let mut pattern = 0_u32;
        let mut weight = 0_i32;
        let mut best = (0, 0);
        for step in 1_u32..1 << (count - 1) {
            let core = step.trailing_zeros() as usize;
            let opposite = if pattern >> core & 1 == 1 { !pattern } else { pattern };
            weight += (0..count)
                .map(|other| {
                    fibre.weight(core, other) as i32 * (2 * (opposite >> other & 1) as i32 - 1)
                })
                .sum::<i32>();
            pattern ^= 1 << core;
            best = best.min((weight, pattern));
        }
        sandbox.directions = (0..count).map(|core| Some(best.1 >> core & 1 == 0)).collect();
        Ok(sandbox)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quietest_seven_cores_alternate_round_the_ring() {
        // Two triples, each of three pairs at weight 10; the centre has three same-way neighbours.
        assert_eq!(
            Sandbox::least_crosstalk(7).unwrap().crosstalk(),
            2 * (6 * 10 + 3 * 100) * Sandbox::SLOTS as u64
        );
    }

    #[test]
    fn no_turned_core_makes_the_quietest_nineteen_quieter() {
        let best = Sandbox::least_crosstalk(19).unwrap();
        for core in 0..19 {
            let mut other = best.clone();
            other.directions[core] = other.directions[core].map(|way| !way);
            assert!(best.is_full() && other.crosstalk() >= best.crosstalk());
        }
    }
}
