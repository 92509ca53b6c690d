import { withoutSpareBytes } from './formats/jpeg.ts';
import { withPixelChunksOnly } from './formats/png.ts';
import type { Pixels } from './pixels.ts';

// The wrappers in @jsquash keep one instance for ever, which leaks memory and stack at each corrupt image. These make
// instances that can be thrown away. They rely on the exact versions that package.json pins.

/** One instance of a codec. `decode` throws for a corrupt image, and the instance is then unfit for use. */
export interface Instance {
  decode(bytes: Uint8Array): Pixels;
}

interface PngExports {
  readonly memory: WebAssembly.Memory;
  decode(pointer: number, length: number): number;
  __wbindgen_malloc(length: number, alignment: number): number;
  __wbindgen_free(pointer: number, length: number, alignment: number): void;
}

export function instantiatePng(module: WebAssembly.Module): Instance {
  let pixels: Pixels | undefined;
  const takePixels = (pointer: number, length: number, width: number, height: number): void => {
    pixels = { data: new Uint8ClampedArray(wasm.memory.buffer, pointer >>> 0, length >>> 0).slice(), width, height };
    wasm.__wbindgen_free(pointer, length, 1);
  };
  // Decoding to 8 bits calls one import with the pixels. It calls another only to report an error.
  const refuse = (): never => {
    throw new Error('The PNG data is corrupt.');
  };
  const imports = WebAssembly.Module.imports(module).map(({ name }) => [
    name,
    name.includes('u8clampedarray') ? takePixels : refuse,
  ]);
  const wasm = new WebAssembly.Instance(module, { wbg: Object.fromEntries(imports) }).exports as unknown as PngExports;
  if (!wasm.__wbindgen_malloc || !wasm.decode) throw new Error('This is not the module of @jsquash/png.');
  return {
    decode(file: Uint8Array): Pixels {
      const bytes = withPixelChunksOnly(file);
      const pointer = wasm.__wbindgen_malloc(bytes.length, 1) >>> 0;
      new Uint8Array(wasm.memory.buffer).set(bytes, pointer);
      wasm.decode(pointer, bytes.length);
      const decoded = pixels ?? refuse();
      pixels = undefined;
      return decoded;
    },
  };
}

type JpegFactory = (options: object) => Promise<{ decode(bytes: Uint8Array, upright: boolean): Pixels | null }>;

/** The warnings after which libjpeg makes up pixels. Others, such as spare bytes, are common in good photos. */
const DAMAGE = /premature end|bad (huffman|arithmetic) code|instead of RST|inconsistent progression/i;

export async function instantiateJpeg(module: WebAssembly.Module): Promise<Instance> {
  const { default: factory } = await import('@jsquash/jpeg/codec/dec/mozjpeg_dec.js');
  let damaged = false;
  const listen = (line: string): void => {
    damaged ||= DAMAGE.test(line);
  };
  const codec = await (factory as unknown as JpegFactory)({
    noInitialRun: true,
    print: listen,
    printErr: listen,
    locateFile: (file: string) => file,
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object {
      const instance = new WebAssembly.Instance(module, imports);
      receive(instance);
      return instance.exports;
    },
  });
  return {
    decode(bytes: Uint8Array): Pixels {
      const pixels = codec.decode(withoutSpareBytes(bytes), false);
      if (!pixels || damaged) throw new Error('The JPEG data is corrupt.');
      return pixels;
    },
  };
}
