import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { embedCodecs } from './embed-codecs.ts';
import { root } from './environment.ts';
import { joinFiles } from './join.ts';

// Files of an earlier build would otherwise be packed. `tsc` goes by its path, because TypeScript 5 is installed too.
rmSync(join(root, 'dist'), { recursive: true, force: true });
execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
embedCodecs();
await joinFiles();
