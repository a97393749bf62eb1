//! Tables of times and ratios, in Markdown.

use std::time::Duration;

use crate::contender::Contender;
use crate::programs::Program;
use crate::timing::best_times;

pub fn heading(title: &str) {
    println!("\n## {title}\n");
}

pub fn row(label: &str, cells: &[String]) {
    let cells: String = cells.iter().map(|cell| format!(" {cell:>19} |")).collect();
    println!("| {label:<16} |{cells}");
}

pub fn columns(label: &str, names: &[String]) {
    row(label, names);
    row(":--", &vec!["--:".into(); names.len()]);
}

/// Times programs under several contenders, and relates each time to the first one's.
pub struct Comparison<'a> {
    pub title: &'a str,
    pub contenders: &'a [Contender],
    pub runs: u32,
}

impl Comparison<'_> {
    pub fn print(&self, programs: &[Program]) {
        let (yardstick, others) = self.contenders.split_first().expect("a contender");
        let mut names = vec![format!("{}, seconds", yardstick.name())];
        names.extend(
            others
                .iter()
                .map(|other| format!("{} / {}", other.name(), yardstick.name())),
        );
        heading(self.title);
        columns("Program", &names);

        let start_up = best_times(&[yardstick.start_up()], 4 * self.runs)[0];
        let mut ratios = vec![Vec::new(); others.len()];
        let mut failures = Vec::new();
        for program in programs {
            match self.seconds(program, start_up) {
                Err(failure) => failures.push(failure),
                Ok(seconds) => {
                    let mut cells = vec![format!("{:.3}", seconds[0])];
                    for (ratios, other) in ratios.iter_mut().zip(&seconds[1..]) {
                        ratios.push(other / seconds[0]);
                        cells.push(format!("{:.2}", other / seconds[0]));
                    }
                    row(&program.name, &cells);
                }
            }
        }
        let summary = |label, figure: fn(&[f64]) -> f64| {
            let cells = ratios.iter().map(|ratios| format!("{:.2}", figure(ratios)));
            row(label, &[vec![String::new()], cells.collect()].concat());
        };
        if ratios[0].len() > 1 {
            summary("geometric mean", |all| {
                (all.iter().map(|ratio| ratio.ln()).sum::<f64>() / all.len() as f64).exp()
            });
            summary("least", |all| all.iter().copied().fold(f64::MAX, f64::min));
            summary("greatest", |all| all.iter().copied().fold(0.0, f64::max));
        }
        for failure in failures {
            println!("\nLEFT OUT: {failure}");
        }
    }

    fn seconds(&self, program: &Program, start_up: Duration) -> Result<Vec<f64>, String> {
        let prepare = |contender: &Contender| {
            let blame = |fault| format!("{} under {}: {fault}", program.name, contender.name());
            contender.prepare(program).map_err(blame)
        };
        let stopwatches: Vec<_> = self
            .contenders
            .iter()
            .map(prepare)
            .collect::<Result<_, _>>()?;
        let times = best_times(&stopwatches, self.runs).into_iter();
        Ok(times
            .map(|time| time.saturating_sub(start_up).as_secs_f64())
            .collect())
    }
}
