//! `cargo xtask`: builds, serves and checks the project, and installs what that takes.

mod assets;
mod cached;
mod checks;
mod compat;
mod debian;
mod land;
mod licences;
mod manual;
mod node;
mod package;
mod programs;
mod serve;
mod shell;
mod shrink;
mod since;
mod site;
mod stamp;
mod tools;
mod trunk;
mod wasm;

use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  build                  build the page into dist/
  serve [--port N]       build the page and serve it on localhost
  test                   run every test that this machine can, the browser's too
  lint                   run rustfmt, clippy, ESLint and tsc
  compat                 check the libraries' public items against the release
  package                package the library and the command line, and try them outside the checkout
  trunk                  build the page with Trunk too, and compare the two
  bench [NAME]           run the benchmark speed, search, cost, saving, traffic or browser, or all
  bench blocking         simulate, and write docs/blocking.md
  bench large            run the optimiser on the networks in the folder that NETWORKS names
  bench since COMMIT     time the paper's method against an earlier commit";

fn main() -> ExitCode {
    let args = Vec::from_iter(env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()));
    match run(&Vec::from_iter(args.iter().map(String::as_str))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &[&str]) -> Result<()> {
    env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
    match args {
        ["build"] => site::build(),
        ["serve"] => serve::serve(None),
        ["serve", "--port", port] => {
            let bad = || format!("\"{port}\" is not a port. Give a number up to 65535");
            serve::serve(Some(port.parse().with_context(bad)?))
        }
        ["test"] => checks::test(),
        ["lint"] => checks::lint(),
        ["compat"] => compat::check(),
        ["package"] => package::check(),
        ["trunk"] => trunk::check(),
        ["trunk-hook"] => trunk::hook(),
        ["bench"] => ["speed", "search", "cost", "saving", "traffic", "browser"]
            .iter()
            .try_for_each(|name| run(&["bench", name])),
        [
            "bench",
            name @ ("speed" | "search" | "cost" | "saving" | "large" | "traffic" | "blocking"),
        ] => checks::bench_native(name),
        ["bench", "since", commit] => since::bench(commit),
        ["bench", "browser"] => checks::bench_browser(),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("\"{}\" is not a command.\n\n{USAGE}", args.join(" ")),
    }
}
