import { loadWasm } from '#wasm';
import type { Bytes } from '../formats/bytes.ts';
import { ignore } from '../objects.ts';
import type { Header, KnownFormat } from './formats/header.ts';
import type { Pixels } from './pixels.ts';
import { type Instance, instantiateJpeg, instantiatePng } from './squoosh.ts';

/** Gives a file's pixels as they are stored, and throws if it is corrupt. The `decode` of any @jsquash package fits. */
export type Decoder = (file: ArrayBuffer) => Pixels | null | PromiseLike<Pixels | null>;

/** A `WebAssembly.Module`, which has no members. A program without the DOM's types could not read that name. */
type WasmModule = object;

/** A decoder, or a way to load one on first use. For PNG and JPEG, also the compiled module of the built-in codec. */
export type Codec = Decoder | WasmModule | { load(): PromiseLike<Decoder | WasmModule> };

export type Codecs = { readonly [Format in KnownFormat]?: Codec };

/** Gives undefined for a corrupt image, and rejects if the codec cannot be loaded. */
export type Decode = (bytes: Bytes) => Promise<Pixels | undefined>;

/** An instance never gives memory back, so it is not kept after an image with more pixels than this. */
const LARGEST_KEPT = 1_000_000;

function fromModule(format: KnownFormat, module: WebAssembly.Module): Decode {
  let kept: Instance | undefined;
  const decode = async (bytes: Bytes): Promise<Pixels | undefined> => {
    const instance =
      kept ?? (await loading(format, async () => (format === 'png' ? instantiatePng : instantiateJpeg)(module)));
    kept = undefined;
    try {
      const pixels = instance.decode(bytes);
      if (pixels.width * pixels.height <= LARGEST_KEPT) kept = instance;
      return pixels;
    } catch {
      return undefined;
    }
  };
  // Images take turns, or a list of them would make an instance for each at once.
  let queue: Promise<unknown> = Promise.resolve();
  return (bytes) => {
    const result = queue.then(() => decode(bytes));
    queue = result.then(ignore, ignore);
    return result;
  };
}

function fromDecoder(decoder: Decoder): Decode {
  return async (bytes) => {
    try {
      return (await decoder(new Uint8Array(bytes).buffer)) ?? undefined;
    } catch (error) {
      if (error instanceof WebAssembly.CompileError || error instanceof WebAssembly.LinkError) throw error;
      return undefined;
    }
  };
}

async function loading<T>(format: KnownFormat, load: () => PromiseLike<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    throw new Error(`The ${format} codec could not be loaded. The codecs option of ImageField can hand it in.`, {
      cause,
    });
  }
}

const BUILT_IN: Codecs = { png: { load: () => loadWasm('png') }, jpeg: { load: () => loadWasm('jpeg') } };
const loadedByFormat: { [Format in KnownFormat]?: WeakMap<Codec, Promise<Decode>> } = {};

function load(format: KnownFormat, codec: Codec): Promise<Decode> {
  loadedByFormat[format] ??= new WeakMap();
  const loaded = loadedByFormat[format];
  const ready =
    loaded.get(codec) ??
    loading(format, async () => {
      const found = 'load' in codec ? await (codec.load as () => unknown)() : codec;
      if (found instanceof WebAssembly.Module) return fromModule(format, found);
      if (typeof found === 'function') return fromDecoder(found as Decoder);
      throw new TypeError('A codec must be a function or a WebAssembly.Module.');
    });
  loaded.set(codec, ready);
  // The next image tries again.
  ready.catch(() => loaded.delete(codec));
  return ready;
}

/** How to decode this image, if any codec can. */
export function decoderOf(format: KnownFormat, header: Header, codecs: Codecs | undefined): Decode | undefined {
  const codec = codecs?.[format] ?? BUILT_IN[format];
  if (!codec || (header.unusual && typeof codec !== 'function')) return undefined;
  return async (bytes) => (await load(format, codec))(bytes);
}
