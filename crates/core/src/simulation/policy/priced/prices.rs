//! What spectrum costs on each hop: more if the hop is full now, and far more if it is usually full.

use crate::model::{Hop, Mode, Question};
use crate::state::NetworkState;

/// The weights, in the exponent of the price, of the share of slots in use now and of the usual share.
const NOW: f64 = 0.6;
const USUALLY: f64 = 4.2;
/// The price of an empty hop.
const LEAST: f64 = 8.0;
/// How many lightpaths pass between samples of the usual share, and by what part of the difference it moves.
const PERIOD: u64 = 64;
const GAIN: f64 = 0.02;

#[derive(Clone, Copy)]
struct Account {
    hop: Hop,
    usual_share: f64,
    price: u32,
}

pub(super) struct Prices {
    mode: Mode,
    /// The account of each hop.
    accounts: Vec<Account>,
    /// The hops on which lightpaths have come or gone since the last update.
    changed: Vec<Hop>,
    updates: u64,
}

impl Prices {
    pub fn new(Question { network, rules, .. }: &Question) -> Self {
        let accounts = network.hops().map(|hop| Account { hop, usual_share: 0.5, price: 0 });
        Self { mode: rules.mode, accounts: accounts.collect(), changed: Vec::new(), updates: 0 }
    }

    pub fn notice(&mut self, route: &[Hop]) {
        self.changed.extend(route.iter().map(|&hop| self.mode.channel(hop)));
    }

    /// Brings the prices up to date, before each lightpath.
    pub fn update(&mut self, state: &NetworkState) {
        if self.updates.is_multiple_of(PERIOD) {
            self.accounts.iter_mut().for_each(|account| account.update(state, GAIN));
        }
        self.updates += 1;
        for hop in self.changed.drain(..) {
            self.accounts[hop.index()].update(state, 0.0);
        }
    }

    #[inline(always)]
    pub fn of(&self, hop: Hop) -> u32 {
        self.accounts[self.mode.channel(hop).index()].price
    }
}

impl Account {
    fn update(&mut self, state: &NetworkState, gain: f64) {
        let share = state.link(self.hop.link()).share_held(state.direction(self.hop));
        self.usual_share += gain * (share - self.usual_share);
        self.price = (LEAST * libm::exp(NOW * share + USUALLY * self.usual_share)) as u32;
    }
}
