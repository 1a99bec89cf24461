//! Makes the built page smaller: WebAssembly with Binaryen's wasm-opt, scripts and styles with esbuild.

use std::path::Path;

use anyhow::Result;

use crate::shell::{Run, command};
use crate::stamp::{SERVICE_WORKER, entries};

const WASM_OPT: &str = "node node_modules/binaryen/bin/wasm-opt";
const MINIFY: &str = "npx --no -- esbuild --minify --allow-overwrite --log-level=error";
/// The modules that the first plan waits for. The others only lose their functions' names, as
/// optimising them would take a minute and gain a per cent.
const FIRST: [(&str, &str); 2] = [("contraflow-ui_bg.wasm", "-Oz"), ("planner_bg.wasm", "-O2")];

pub fn scripts_and_styles(site: &Path) -> Result<()> {
    let mut files = entries(site)?;
    // The service worker is still a template, and no one waits for it.
    files.retain(|file| {
        file.extension().is_some_and(|it| it == "js" || it == "css")
            && !file.ends_with(SERVICE_WORKER)
    });
    command(MINIFY).arg(format!("--outdir={}", site.display())).args(files).run()
}

pub fn module(module: &Path) -> Result<()> {
    let mut wasm_opt = command(WASM_OPT);
    wasm_opt.arg(module).arg("-o").arg(module);
    if let Some((_, level)) = FIRST.iter().find(|(name, _)| module.ends_with(name)) {
        // Small functions compile in short tasks.
        wasm_opt.args([level, "--one-caller-inline-max-function-size=0"]);
    }
    wasm_opt.args(["--strip-debug", "--strip-producers"]).run()
}
