// A bucket for a test: its store, and ways to look into it.
import { r2Store } from '../../src/storage/index.ts';

export function memoryBucket() {
  const files = new Map();
  const store = {
    async put(key, content) {
      files.set(key, new Uint8Array(await new Response(content).arrayBuffer()));
    },
    async delete(keys) {
      for (const key of keys) files.delete(key);
    },
  };
  return { store, keys: async () => [...files.keys()], read: async (key) => files.get(key) };
}

export async function r2Bucket(binding) {
  const keys = async () => (await binding.list()).objects.map(({ key }) => key);
  await binding.delete(await keys());
  return {
    store: r2Store(binding),
    keys,
    read: async (key) => new Uint8Array(await (await binding.get(key)).arrayBuffer()),
  };
}
