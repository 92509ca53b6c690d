import type { Catalogue, Language } from './catalogue.ts';

type Locales = Readonly<Record<string, Catalogue>>;

/** The configured language for a tag: the tag itself, then its shorter forms, then another region of the language. */
export function findLanguage(wanted: string, locales: Locales): Language | undefined {
  const tags = [...Object.keys(locales), 'en'];
  const name = `${wanted.toLowerCase()}-`;
  const tag =
    tags.filter((tag) => name.startsWith(`${tag.toLowerCase()}-`)).sort((a, b) => b.length - a.length)[0] ??
    tags.find((tag) => name.split('-')[0] === tag.toLowerCase().split('-')[0]);
  return tag ? { tag, catalogue: locales[tag] } : undefined;
}

/** English, in the program's own words if it has any. */
export function fallbackLanguage({ en }: Locales): Language {
  return { tag: 'en', catalogue: en };
}

/** Chooses among the configured languages by an Accept-Language header. */
export function negotiateLanguage(header: string | null | undefined, locales: Locales): Language {
  let best = fallbackLanguage(locales);
  let bestWeight = 0;
  for (const range of header?.split(',', 32) ?? []) {
    const [tag = '', quality = '1'] = range.replace(/\s/g, '').split(/;q=/i);
    const language =
      Number(quality) > bestWeight && (tag === '*' ? fallbackLanguage(locales) : findLanguage(tag, locales));
    if (language) [best, bestWeight] = [language, Number(quality)];
  }
  return best;
}
