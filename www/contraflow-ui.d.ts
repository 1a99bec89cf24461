// wasm-bindgen writes this module when the page is built.
export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
