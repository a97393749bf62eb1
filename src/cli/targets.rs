//! `xforth targets`.

use xforth::arch::{Arch, IoStyle};

use super::output::print;
use super::{Failure, Status};

pub fn run() -> Result<Status, Failure> {
    let heading = [
        "ARCH",
        "MACHINE",
        "CELL",
        "ADDRESS",
        "PSW",
        "I/O",
        "THREADING",
        "ALSO",
    ];
    let mut rows = vec![heading.map(String::from)];
    rows.extend(Arch::all().map(|arch| {
        let io = match arch.io {
            IoStyle::Sio => "SIO",
            IoStyle::Ssch => "SSCH",
        };
        [
            arch.name.clone(),
            arch.title.clone(),
            arch.cell.bits().to_string(),
            arch.address_bits.to_string(),
            format!("{:?}", arch.psw).to_uppercase(),
            io.to_owned(),
            arch.threading.to_string(),
            arch.aliases.join(" "),
        ]
    }));
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let mut table = String::new();
    for row in &rows {
        let cells = row.iter().enumerate();
        let line: String = cells
            .map(|(column, cell)| format!("{cell:0$}  ", width(column)))
            .collect();
        table += line.trim_end();
        table.push('\n');
    }
    print(table)?;
    Ok(Status::SUCCESS)
}
