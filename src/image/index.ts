export type { ImageFormat } from './formats/header.ts';
export { ImageField, type ImageFile } from './image-field.ts';
export type { Pixels } from './pixels.ts';
