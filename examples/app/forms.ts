import {
  AnyField,
  BooleanField,
  CharField,
  DateTimeField,
  DictionaryField,
  DurationField,
  EnumField,
  FieldList,
  Form,
  FormField,
  IntegerField,
  ValidationError,
} from 'fetch-api-forms';
import { InlineFormSet, ModelForm, modelFormSet } from 'fetch-api-forms/drizzle';
import { ImageField } from 'fetch-api-forms/image';
import { albums, songs } from './tables.ts';

class ArtistForm extends Form.define({
  name: new CharField({ maxLength: 100 }),
  genres: new FieldList({ field: new CharField({ maxLength: 30 }) }),
  members: new IntegerField(),
}) {}

/** MessagePack has values that a JSON column would change. */
function validateJson(value: unknown): void {
  if (value instanceof Uint8Array || (typeof value === 'number' && !Number.isFinite(value))) {
    throw new ValidationError('Send only what JSON can hold.');
  }
  if (value && typeof value === 'object') Object.values(value).forEach(validateJson);
}

class SongForm extends ModelForm.define(songs, {
  fields: ['title', 'duration', 'metadata'],
  overrides: { duration: new DurationField(), metadata: new AnyField({ required: false, validators: [validateJson] }) },
}) {}

export class AlbumForm extends ModelForm.define(albums, {
  fields: ['title', 'year', 'artist', 'songs', 'type', 'metadata', 'note', 'explicit'],
  overrides: {
    year: new IntegerField({ minValue: 1900 }),
    artist: new FormField({ form: ArtistForm }),
    songs: new InlineFormSet({ form: SongForm, maxNum: 1000, partial: true }),
    metadata: new DictionaryField({ valueField: new DateTimeField() }),
    note: new CharField({ required: false }),
    explicit: new BooleanField({ required: false }),
  },
}) {}

const cover = { maxLength: 10_000_000, helpText: 'An image, as a Data URI or a file.' };

export class NewAlbumForm extends AlbumForm.extend({ cover: new ImageField({ ...cover, required: false }) }) {}

export class CoverForm extends Form.define({ cover: new ImageField(cover) }) {}

export class ImportForm extends modelFormSet(AlbumForm, { minNum: 1, maxNum: 1000 }) {}

export class SearchForm extends Form.define({
  type: new EnumField({ enum: ['cd', 'vinyl'], required: false }),
  limit: new IntegerField({ minValue: 1, maxValue: 100, default: 20 }),
}) {}
