import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleForWorkerd } from '../scripts/bundle.ts';
import { root } from '../scripts/environment.ts';
import type { Command } from '../scripts/server.ts';

/** The command that serves a Worker under workerd itself, with nothing of wrangler's in between. */
export function workerd(entry: string): Command {
  const folder = join(root, '.cache/bench');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'worker.js'), bundleForWorkerd(entry).code);
  return (port) => {
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "2026-12-01", compatibilityFlags = ["no_nodejs_compat", "no_nodejs_compat_v2"]))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`;
    writeFileSync(join(folder, 'config.capnp'), config);
    return ['workerd', 'serve', join(folder, 'config.capnp')];
  };
}
