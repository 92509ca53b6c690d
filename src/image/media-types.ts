import type { UploadRules } from '../fields/file/upload.ts';
import { getOwn } from '../objects.ts';
import type { OptInFormat } from './formats/header.ts';

/** Other names that programs have for the media types of our formats. */
const ALIASES = {
  'image/jpg': 'image/jpeg',
  'image/pjpeg': 'image/jpeg',
  'image/x-png': 'image/png',
  'image/x-bmp': 'image/bmp',
  'image/x-ms-bmp': 'image/bmp',
  'image/x-windows-bmp': 'image/bmp',
  'image/tif': 'image/tiff',
  'image/x-tif': 'image/tiff',
  'image/x-tiff': 'image/tiff',
} as const;

type Standard<Type> = Type extends keyof typeof ALIASES ? (typeof ALIASES)[Type] : Type;

/** The format that a media type adds to those that every field takes. */
export type NamedIn<Mime extends string> =
  Standard<Lowercase<Mime>> extends `image/${infer Format extends OptInFormat}` ? Format : never;

/** The same rules, with the standard name for each alias in `mime`. */
export function withStandardTypes(rules: UploadRules): UploadRules {
  const standard = rules.mime?.map((type) => (getOwn(ALIASES, type) ?? type) as string);
  return { ...rules, mime: standard && [...new Set(standard)] };
}
