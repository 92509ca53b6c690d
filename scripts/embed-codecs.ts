// The source reads the image codecs from node_modules, which a bundled app does not have. So dist/ gets its own copies.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './environment.ts';

const FILES = { png: 'codec/pkg/squoosh_png_bg.wasm', jpeg: 'codec/dec/mozjpeg_dec.wasm' };

function writeCodec(format: string, file: string): void {
  const source = join(root, 'node_modules/@jsquash', format);
  const target = join(root, 'dist/image/wasm');
  const notice = readFileSync(join(source, 'codec/LICENSE.codec.md'), 'utf8');
  // Bundlers keep a comment that starts with an exclamation mark.
  const comment = `/*! The decoder of @jsquash/${format} (Apache-2.0). Its codec has this notice:\n\n${notice}*/`;
  mkdirSync(target, { recursive: true });
  copyFileSync(join(source, 'LICENSE'), join(target, `${format}.LICENSE`));
  writeFileSync(
    join(target, `${format}.js`),
    `${comment}\nexport default '${readFileSync(join(source, file), 'base64')}';\n`,
  );
}

export function embedCodecs(): void {
  for (const [format, file] of Object.entries(FILES)) writeCodec(format, file);
  const importer = join(root, 'dist/image/codecs.js');
  const code = readFileSync(importer, 'utf8');
  if (!code.includes("from '#wasm'")) throw new Error(`${importer} does not import #wasm.`);
  writeFileSync(importer, code.replace("from '#wasm'", "from '#embedded-wasm'"));
}
