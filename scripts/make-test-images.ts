// Writes test/image/images.json. It needs ImageMagick, built with WebP and HEIF.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './environment.ts';

// 48 × 32: blue, with a red quarter at the top left.
const PICTURE = ['-size', '48x32', 'xc:blue', '-fill', 'red', '-draw', 'rectangle 0,0 23,15', '-strip'];

const VARIANTS: Record<string, string> = {
  'plain.jpeg': '',
  'progressive.jpeg': '-interlace Plane',
  'grey.jpeg': '-colorspace Gray',
  'cmyk.jpeg': '-colorspace CMYK',
  'palette.png': '',
  'interlaced.png': '-interlace PNG',
  'deep.png': '-define png:bit-depth=16 -define png:color-type=6',
  'plain.gif': '',
  'animated.gif': '( +clone -negate )',
  'lossy.webp': '',
  'lossless.webp': '-define webp:lossless=true',
  'alpha.webp': '-transparent red',
  'plain.avif': '',
  'plain.heic': '',
};

const images = Object.entries(VARIANTS).map(([name, options]) => {
  const output = `${name.split('.')[1]}:-`;
  return [
    name,
    execFileSync('convert', [...PICTURE, ...options.split(' ').filter(Boolean), output]).toString('base64'),
  ];
});
writeFileSync(join(root, 'test/image/images.json'), `${JSON.stringify(Object.fromEntries(images), null, 2)}\n`);
