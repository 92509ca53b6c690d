import type { Dict } from '../objects.ts';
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

export const english: Language = { tag: 'en' };

export function keyOf(message: Message): string {
  return message[2] ? `${message[0]}.${message[2]}` : message[0];
}

/** Words a message of ours in the language; text from the program is only filled in. */
export function wordMessage(message: Message | string, params: Dict | undefined, language: Language): string {
  if (typeof message === 'string') return fill(message, params);
  const translated = language.catalogue?.[keyOf(message) as keyof Catalogue];
  const template = translated ?? message[1];
  if (typeof template === 'string') return fill(template, params);
  const count = params?.[template.by] as number;
  const category = translated ? pluralRulesOf(language.tag).select(count) : count === 1 ? 'one' : 'other';
  return fill(template[category] ?? template.other, params);
}

const pluralRules: Record<string, Intl.PluralRules> = {};

function pluralRulesOf(tag: string): Intl.PluralRules {
  pluralRules[tag] ??= new Intl.PluralRules(tag);
  return pluralRules[tag];
}

function fill(template: string, params: Dict | undefined): string {
  if (!params) return template;
  let text = '';
  let from = 0;
  for (let open = template.indexOf('{'); open >= 0; open = template.indexOf('{', open + 1)) {
    const close = template.indexOf('}', open);
    const name = template.slice(open + 1, close);
    if (close > 0 && Object.hasOwn(params, name)) {
      text += template.slice(from, open) + String(params[name]);
      from = close + 1;
    }
  }
  return text + template.slice(from);
}
