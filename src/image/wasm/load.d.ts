/**
 * Compiles a built-in codec. The `imports` of package.json choose the file that can do so on this runtime: `#wasm` for
 * the source, and `#embedded-wasm`, which the build puts in its place, for dist/.
 */
export function loadWasm(format: 'png' | 'jpeg'): Promise<WebAssembly.Module>;
