export { ImageField, type ImageFile } from './image-field.ts';
