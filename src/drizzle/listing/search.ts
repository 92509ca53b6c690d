import type { Field } from '../../engine/field.ts';
import { fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { CharField } from '../../fields/text/char.ts';
import type { Dict } from '../../objects.ts';
import { toValidator } from '../../validators/callable.ts';
import { makeField } from '../columns/column-field.ts';

const MOST_WORDS = 10;
const MOST_CHARACTERS = 200;

export const wordsOf = (text: string): string[] => [...new Set(text.split(/\s+/).filter(Boolean))];

/** The field of text to look for. */
export function textField(options: Dict): Field {
  return makeField([CharField, { maxLength: MOST_CHARACTERS }], options);
}

export function searchField(): Field {
  const isShort = toValidator((text: string) =>
    wordsOf(text).length > MOST_WORDS ? fail(messages.tooManyWords, { max: MOST_WORDS }) : undefined,
  );
  return textField({ required: false, validators: [isShort] });
}
