export { r2Store } from './r2.ts';
export { s3Store } from './s3.ts';
export type { FileStore, StoredFile } from './store.ts';
export { StoredFileField } from './stored-file-field.ts';
