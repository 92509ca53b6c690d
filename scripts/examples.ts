import { type Command, wrangler } from './server.ts';

/** The command that serves the example on each runtime. */
export const examples: Record<string, Command> = {
  cloudflare: wrangler('wrangler.toml'),
  deno: () => [
    'deno',
    'run',
    '--allow-net=127.0.0.1',
    '--allow-read',
    '--allow-write',
    '--allow-env',
    'examples/deno/main.ts',
  ],
  bun: () => ['bun', 'examples/bun/main.ts'],
};
