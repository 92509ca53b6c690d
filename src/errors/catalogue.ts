import { type Dict, remember } from '../objects.ts';
import type * as messages from './messages.ts';

/** One wording for each plural category of `Intl.PluralRules`, chosen by the parameter that `by` names. */
export type Plural = { readonly by: string; readonly other: string } & {
  readonly [Category in Intl.LDMLPluralRule]?: string;
};

export type Message = readonly [code: string, english: string | Plural, variant?: string];

type KeyOf<M extends Message> = M extends readonly [string, unknown, string] ? `${M[0]}.${M[2]}` : M[0];

/** A language's messages by key. A message that is left out stays English. */
export type Catalogue = { readonly [Key in KeyOf<(typeof messages)[keyof typeof messages]>]?: string | Plural };

export interface Language {
  readonly tag: string;
  readonly catalogue?: Catalogue | undefined;
}

export function keyOf(message: Message): string {
  return message[2] ? `${message[0]}.${message[2]}` : message[0];
}

/** Words a message of ours in the language; text from the program is only filled in. */
export function wordMessage(message: Message | string, params: Dict | undefined, language: Language): string {
  if (typeof message === 'string') return fill(partsOf(message), params);
  const translated = language.catalogue?.[keyOf(message) as keyof Catalogue];
  const template = translated ?? message[1];
  let text = template as string;
  if (typeof template !== 'string') {
    const count = params?.[template.by] as number;
    text =
      template[translated ? pluralRulesOf(language.tag).select(count) : count === 1 ? 'one' : 'other'] ??
      template.other;
  }
  return params ? fill(remember(templates, text, partsOf), params) : text;
}

function partsOf(text: string): string[] {
  return text.split(/\{(\w+)}/);
}

/** The texts of the catalogues, split at their placeholders. */
const templates = new Map<string, string[]>();

const pluralRules = new Map<string, Intl.PluralRules>();

function pluralRulesOf(tag: string): Intl.PluralRules {
  return remember(pluralRules, tag, () => new Intl.PluralRules(tag));
}

/** Every other part is the name of a placeholder. One without a parameter stays as it is. */
function fill(parts: string[], params: Dict | undefined): string {
  return parts.reduce((text, part, index) => {
    const value = index % 2 ? params?.[part] : part;
    return `${text}${value === undefined ? `{${part}}` : value}`;
  }, '');
}
