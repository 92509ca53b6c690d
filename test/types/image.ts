// BMP and TIFF are in the type of an image only where `mime` names them.
import { Form, type Output } from 'fetch-api-forms';
import { ImageField, type ImageFile, type ImageFormat } from 'fetch-api-forms/image';
import { expectType } from './helpers.ts';

declare const types: string[];

expectType<ImageFormat>().toBe<'png' | 'jpeg' | 'gif' | 'webp' | 'avif' | 'heic'>();
expectType<ImageFile['image']['format']>().toBe<ImageFormat>();

class Scans extends Form.define({
  plain: new ImageField(),
  any: new ImageField({ mime: ['image/*', '*/*'] }),
  png: new ImageField({ mime: 'image/png', validators: [(file: ImageFile) => file.image.width] }),
  listed: new ImageField({ mime: types }),
  bmp: new ImageField({ mime: 'image/BMP', codecs: { bmp: () => null } }),
  alias: new ImageField({ mime: ['image/x-ms-bmp', 'image/TIF', 'image/jpg'] }),
  both: new ImageField({ mime: ['image/*', 'image/bmp', 'image/tiff'], required: false }),
  format: new ImageField({ mime: ['image/tiff'], convert: (file) => file.image.format }),
}) {}
type Data = Output<typeof Scans>;

expectType<Data['plain']>().toBe<ImageFile>();
expectType<Data['any']>().toBe<ImageFile>();
expectType<Data['png']>().toBe<ImageFile>();
expectType<Data['listed']>().toBe<ImageFile>();
expectType<Data['bmp']['image']['format']>().toBe<ImageFormat | 'bmp'>();
expectType<Data['alias']>().toBe<ImageFile<ImageFormat | 'bmp' | 'tiff'>>();
expectType<Data['both']>().toBe<ImageFile<ImageFormat | 'bmp' | 'tiff'> | null | undefined>();
expectType<Data['format']>().toBe<ImageFormat | 'tiff'>();

// A field's type can be written with its options alone.
const png = new ImageField({ mime: 'image/png' });
export const annotated: ImageField<{ readonly mime: 'image/png' }> = png;
export const explicit = new ImageField<{ mime: string[] }>({ mime: types });

// @ts-expect-error: this validator does not expect a TIFF
new ImageField({ mime: 'image/tiff', validators: [(file: ImageFile) => file.image.width] });
// @ts-expect-error: there is no such option
new ImageField({ mime: 'image/tiff', maxPages: 1 });
