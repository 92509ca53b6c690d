import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import npm from '../../package.json' with { type: 'json' };
import { run } from './commands.ts';

/** The Node that npm itself runs on, which may be version 20. */
export const NODE = process.env.npm_node_execpath ?? process.execPath;

/** Gives the path of the tarball. */
export async function pack(folder) {
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder]);
  return join(folder, `fetch-api-forms-${npm.version}.tgz`);
}

/** Makes a project of these files, with the package from `source`. */
export async function install(folder, source, files) {
  mkdirSync(folder);
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    writeFileSync(join(folder, name), text);
  }
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source], folder);
}
