//! The worker that computes the text and figures of each step of the lesson.

mod conclusion;
mod cut;
mod fibre;
mod filling;
mod light;
mod one_demand;
mod one_link;
mod tide;
mod tools;

use contraflow_core::teaching;
use contraflow_figures::drawings::layout;
use contraflow_worker::lesson::{Request, Step, StepView};
use contraflow_worker::serve;

use self::tools::Walkthrough;

fn main() {
    let mut cache = Cache::default();
    serve(move |request, reply| reply(cache.view(request).unwrap_or_default()));
}

/// The results that are slow to compute, kept between requests.
#[derive(Default)]
struct Cache {
    example: Option<Walkthrough>,
    own: Option<Walkthrough>,
    patterns: fibre::Quietest,
    sweeps: conclusion::Sweeps,
}

impl Cache {
    fn view(&mut self, Request { step, own, sizes, is_for_print }: Request) -> Option<StepView> {
        if let Some((plan, places)) = own {
            self.own = Walkthrough::new(plan, places);
        }
        match step {
            Step::Light { km, is_opposed } => Some(light::view(km, is_opposed, &sizes)),
            Step::Fibre { pattern, shows_best } => {
                fibre::view(pattern, shows_best, &mut self.patterns, sizes[0])
            }
            Step::OneLink { larger } => one_link::view(larger, &sizes),
            Step::OneDemand { is_own, demand, choice } => {
                one_demand::view(self.walkthrough(is_own)?, demand, choice, &sizes)
            }
            Step::Filling { is_own, placed, link } => {
                Some(filling::view(self.walkthrough(is_own)?, placed, link, is_for_print, &sizes))
            }
            Step::Cut { link, has_backups } => cut::view(link, has_backups, sizes[0]),
            Step::Tide { arrived } => tide::view(arrived, &sizes),
            Step::Conclusion { x } => conclusion::view(x, &mut self.sweeps, &sizes),
        }
    }

    fn walkthrough(&mut self, is_own: bool) -> Option<&mut Walkthrough> {
        if !is_own && self.example.is_none() {
            let plan = teaching::example().ok()?;
            let places = layout::places(&plan.network).into();
            self.example = Walkthrough::new(plan, places);
        }
        if is_own { self.own.as_mut() } else { self.example.as_mut() }
    }
}

#[cfg(test)]
mod tests {
    use contraflow_worker::lesson::Pattern;

    use super::*;

    fn view(step: Step) -> StepView {
        let sizes = vec![(420.0, 380.0); step.figures().len()];
        Cache::default().view(Request { step, own: None, sizes, is_for_print: false }).unwrap()
    }

    fn words(step: Step) -> String {
        view(step).texts.into_iter().map(|(_, text)| text + " ").collect()
    }

    #[test]
    fn every_figure_keeps_to_its_room_whatever_a_link_asks() {
        let far = usize::MAX;
        for step in [
            Step::Light { km: u32::MAX, is_opposed: false },
            Step::Fibre { pattern: Pattern::read("é.b.zzz.ffffffffff", 19), shows_best: false },
            Step::OneLink { larger: 0 },
            Step::OneDemand { is_own: false, demand: None, choice: None },
            Step::OneDemand { is_own: false, demand: Some(far), choice: Some(far) },
            Step::Filling { is_own: false, placed: far, link: Some(far) },
            Step::Cut { link: Some(far), has_backups: true },
            Step::Tide { arrived: far },
            Step::Conclusion { x: 0 },
        ] {
            let scenes = view(step.clone()).scenes;
            assert_eq!(scenes.len(), step.figures().len());
            for scene in scenes {
                assert!(scene.height * 420.0 / scene.width <= 381.0, "{step:?}");
            }
        }
    }

    #[test]
    fn only_a_long_way_beside_a_same_way_neighbour_misreads() {
        for (km, is_opposed, is_clean) in
            [(100, false, true), (2000, false, false), (3000, true, true)]
        {
            assert_eq!(words(Step::Light { km, is_opposed }).contains("Every flash"), is_clean);
        }
    }

    #[test]
    fn a_longer_fibre_misreads_more_all_along_the_slider() {
        let misread = |km| {
            let words = words(Step::Light { km, is_opposed: false });
            let before = words.split_once(" of 16").map(|(before, _)| before.to_owned());
            before.map_or(0, |before| before.rsplit(' ').next().unwrap().parse().unwrap())
        };
        let counts: [u32; 5] = [100, 700, 1500, 2200, 3000].map(misread);
        assert!(counts[0] == 0 && counts.is_sorted_by(|a, b| a < b), "{counts:?}");
    }

    #[test]
    fn backups_make_a_cut_lose_nothing() {
        let cut = |has_backups| words(Step::Cut { link: None, has_backups });
        assert!(cut(false).contains("takes down") && cut(true).contains("loses nothing"));
    }
}
