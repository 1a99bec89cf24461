use std::f64::consts::FRAC_PI_2;

/// A mean, with half the width of its 95 % confidence interval if there are two samples or more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub spread: Option<f64>,
}

impl Estimate {
    pub fn of(samples: impl IntoIterator<Item = f64>) -> Option<Self> {
        let samples = Vec::from_iter(samples);
        let freedom = samples.len().checked_sub(1)?;
        let count = samples.len() as f64;
        let mean = samples.iter().sum::<f64>() / count;
        let squares: f64 = samples.iter().map(|sample| (sample - mean) * (sample - mean)).sum();
        let spread =
            (freedom > 0).then(|| student(freedom) * (squares / (count - 1.0) / count).sqrt());
        Some(Self { mean, spread })
    }
}

/// The t that Student's distribution exceeds in size 5 % of the time.
fn student(freedom: usize) -> f64 {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..50 {
        let angle = f64::midpoint(low, high);
        if central_share(angle, freedom) < 0.95 { low = angle } else { high = angle }
    }
    libm::tan(low) * (freedom as f64).sqrt()
}

/// The chance that |t| < √freedom · tan(angle), which for whole degrees of freedom is a finite series.
fn central_share(angle: f64, freedom: usize) -> f64 {
    let ((sine, cosine), is_odd) = (libm::sincos(angle), freedom % 2 == 1);
    let mut term = if is_odd { cosine } else { 1.0 };
    let mut sum = 0.0;
    for power in (freedom % 2..freedom - 1).step_by(2) {
        sum += term;
        term *= cosine * cosine * (power + 1) as f64 / (power + 2) as f64;
    }
    if is_odd { (angle + sine * sum) / FRAC_PI_2 } else { sine * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_tables() {
        for (freedom, t) in [
            (1, 12.7062),
            (2, 4.3027),
            (3, 3.1824),
            (4, 2.7764),
            (9, 2.2622),
            (30, 2.0423),
            (120, 1.9799),
        ] {
            assert!((student(freedom) - t).abs() < 1e-4, "{freedom}");
        }
    }

    #[test]
    fn an_interval_needs_two_samples() {
        let Estimate { mean, spread } = Estimate::of([1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
        assert!(mean == 3.0 && (spread.unwrap() - 1.9632).abs() < 1e-4);
        assert_eq!(
            (Estimate::of([]), Estimate::of([7.0])),
            (None, Some(Estimate { mean: 7.0, spread: None }))
        );
    }
}
