//! A dense dual simplex for few unknowns and many rows: the least price of non-negative unknowns.

use std::rc::Rc;
use std::sync::Arc;

const TOLERANCE: f64 = 1e-7;
/// A cut for an unknown that is nearer than this to a whole number would be weak and inexact.
const LEAST_FRACTION: f64 = 0.05;

/// Σ weight × unknown ≥ need, scaled to unit length so that shortfalls compare.
#[derive(Clone)]
pub(super) struct Row {
    terms: Arc<[(usize, f64)]>,
    need: f64,
    /// The length that the row had before it was scaled.
    norm: f64,
}

impl Row {
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, need: f64) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        let norm = terms.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
        let terms = terms.into_iter().map(|(unknown, weight)| (unknown, weight / norm)).collect();
        Self { terms, need: need / norm, norm }
    }

    pub fn terms(&self) -> &[(usize, f64)] {
        &self.terms
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    pub fn shortfall(&self, point: &[f64]) -> f64 {
        self.need - self.times(point)
    }

    pub fn is_met_by(&self, value: impl Fn(usize) -> f64) -> bool {
        let terms = self.terms.iter().map(|&(unknown, weight)| weight * value(unknown));
        terms.sum::<f64>() > self.need - TOLERANCE
    }

    /// Whether the row, before it was scaled, has a whole surplus wherever the first `whole` unknowns are whole.
    fn is_whole(&self, whole: usize) -> bool {
        let is_whole =
            |scaled: f64| (scaled * self.norm - (scaled * self.norm).round()).abs() < 1e-11;
        is_whole(self.need)
            && self.terms.iter().all(|&(unknown, weight)| unknown < whole && is_whole(weight))
    }

    fn times(&self, vector: &[f64]) -> f64 {
        self.terms.iter().map(|&(unknown, weight)| weight * vector[unknown]).sum()
    }
}

/// The least point that meets as many rows as there are unknowns.
#[derive(Clone)]
pub(super) struct Vertex {
    pub point: Vec<f64>,
    /// The price of each unknown, above 0.
    costs: Rc<[f64]>,
    tight: Vec<Row>,
    prices: Vec<f64>,
    /// For each tight row, the direction that loosens it and keeps the others: the inverse basis.
    edges: Vec<f64>,
}

impl Vertex {
    pub fn origin(costs: &[f64]) -> Self {
        let unknowns = costs.len();
        let all = 0..unknowns;
        let mut edges = vec![0.0; unknowns * unknowns];
        edges.iter_mut().step_by(unknowns + 1).for_each(|entry| *entry = 1.0);
        Self {
            point: vec![0.0; unknowns],
            costs: costs.into(),
            tight: all.clone().map(|unknown| Row::new([(unknown, 1.0)], 0.0)).collect(),
            // Slightly uneven costs keep ties from making the method cycle.
            prices: all
                .map(|unknown| costs[unknown] * (1.0 + 1e-5 * (unknown as f64 * 0.618_034).fract()))
                .collect(),
            edges,
        }
    }

    /// The price of the point.
    pub fn sum(&self) -> f64 {
        self.point.iter().zip(&*self.costs).map(|(value, cost)| value * cost).sum()
    }

    /// Moves on to meet `row`. Returns false, and stays, if it contradicts the tight rows.
    pub fn meet(&mut self, row: &Row) -> bool {
        let unknowns = self.point.len();
        let rates: Vec<f64> = self.edges.chunks(unknowns).map(|edge| row.times(edge)).collect();
        let ratio = |index: usize| self.prices[index] / rates[index];
        let helpful = (0..unknowns).filter(|&index| rates[index] > TOLERANCE);
        let Some(leaving) = helpful.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
            return false;
        };
        let price = ratio(leaving);
        let shortfall = row.shortfall(&self.point);
        let place = leaving * unknowns..(leaving + 1) * unknowns;
        let along: Vec<f64> =
            self.edges[place.clone()].iter().map(|x| x / rates[leaving]).collect();
        let add = |vector: &mut [f64], times: f64| {
            vector.iter_mut().zip(&along).for_each(|(entry, step)| *entry += times * step);
        };
        add(&mut self.point, shortfall);
        for ((edge, old), rate) in self.edges.chunks_mut(unknowns).zip(&mut self.prices).zip(rates)
        {
            add(edge, -rate);
            *old = (*old - price * rate).max(0.0);
        }
        self.edges[place].copy_from_slice(&along);
        (self.tight[leaving], self.prices[leaving]) = (row.clone(), price);
        true
    }

    /// Gomory's mixed-integer cut for an unknown that is not whole here. It holds wherever the first
    /// `whole` unknowns are whole, and none is above `most`.
    pub fn gomory_cut(&self, unknown: usize, whole: usize, most: f64) -> Option<Row> {
        let unknowns = self.point.len();
        let factors =
            || self.tight.iter().zip(self.edges.chunks(unknowns).map(|edge| edge[unknown]));
        // The value comes from the rows themselves, and what the pivots got wrong is taken off the need.
        let value: f64 = factors().map(|(row, factor)| factor * row.need).sum();
        let fraction = value - value.floor();
        let distance = fraction.min(1.0 - fraction);
        (distance > LEAST_FRACTION).then_some(())?;
        let (mut errors, mut weights, mut need) = (vec![0.0; unknowns], vec![0.0; unknowns], 1.0);
        errors[unknown] = -1.0;
        for (row, factor) in factors() {
            let rate = -factor / row.norm;
            let (up, down) = if row.is_whole(whole) {
                (rate - rate.floor(), rate.ceil() - rate)
            } else if rate > 0.0 {
                (rate, f64::INFINITY)
            } else {
                (f64::INFINITY, -rate)
            };
            let multiple = row.norm * (up / fraction).min(down / (1.0 - fraction));
            need += multiple * row.need;
            for &(other, weight) in row.terms() {
                weights[other] += multiple * weight;
                errors[other] += factor * weight;
            }
        }
        let error = most * errors.iter().map(|error| error.abs()).sum::<f64>() / distance;
        let terms =
            Vec::from_iter(weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0));
        (error < 0.1 && !terms.is_empty()).then(|| Row::new(terms, need - error - 1e-6))
    }

    /// The sum that the tight rows prove every point to pass.
    pub fn proved(&self) -> f64 {
        self.proof(self.tight.iter().zip(self.prices.iter().copied()))
    }

    /// Whether the tight rows rule out this sum together with a row that [`Self::meet`] could not meet.
    pub fn rules_out_with(&self, row: &Row, sum: f64) -> bool {
        let factors = self.edges.chunks(self.point.len()).map(|edge| (-row.times(edge)).max(0.0));
        self.proof(self.tight.iter().zip(factors).chain([(row, 1.0)])) > sum
    }

    /// Adds up multiples of the rows themselves, so that errors in the pivots make no false proof.
    fn proof<'a>(&self, multiples: impl Iterator<Item = (&'a Row, f64)>) -> f64 {
        let mut weights = vec![0.0; self.point.len()];
        let mut need = 0.0;
        for (row, factor) in multiples {
            need += factor * row.need;
            row.terms.iter().for_each(|&(unknown, weight)| weights[unknown] += factor * weight);
        }
        let steepest = weights
            .into_iter()
            .zip(&*self.costs)
            .map(|(weight, cost)| weight / cost)
            .fold(0.0, f64::max);
        if need > TOLERANCE { (need - TOLERANCE) / steepest } else { 0.0 }
    }
}
