import { keysByName } from '../../engine/declaring/keys.ts';
import { getOwn, remember } from '../../objects.ts';
import type { NestedForm } from './nested-form.ts';

/** The forms of a union, and the keys under which each has its tag. */
export class Branches {
  /** The tag's name in cleaned data. */
  readonly name: string;
  /** By the text of their tags. */
  readonly forms: ReadonlyMap<string, NestedForm>;
  readonly #keysByForm = new Map<NestedForm, readonly string[]>();
  #keys: readonly string[] | undefined;

  constructor(name: string, forms: ReadonlyMap<string, NestedForm>) {
    this.name = name;
    this.forms = forms;
  }

  formFor(tag: unknown): NestedForm | undefined {
    return typeof tag === 'string' || typeof tag === 'number' ? this.forms.get(String(tag)) : undefined;
  }

  /** The keys under which a form reads the tag, renamed like any key even if undeclared. A response has the first. */
  keysOf(form: NestedForm): readonly string[] {
    return remember(this.#keysByForm, form, ({ plan: { definition, knownKeys } }) => {
      const { name } = this;
      const { fields, meta } = definition;
      if (getOwn(fields, name)) return keysByName(Object.keys(fields), meta).get(name) as string[];
      // The union may name the tag by its key on the wire.
      return knownKeys.has(name) ? [name] : (keysByName([name], { keyCase: meta.keyCase }).get(name) as string[]);
    });
  }

  /** The tag's keys in all the forms. Those that responses have come first. */
  get keys(): readonly string[] {
    if (!this.#keys) {
      const lists = [...this.forms.values()].map((form) => this.keysOf(form));
      this.#keys = [...new Set([...lists.map((keys) => keys[0] as string), ...lists.flat()])];
    }
    return this.#keys;
  }

  /** Finds a sent object's tag and the form that it names. The form counts only if it reads its tag from that same key. */
  choose(read: (key: string) => unknown): { tag: unknown; form: NestedForm | undefined } {
    const firstOf = (keys: readonly string[]): string | undefined => keys.find((key) => read(key) !== undefined);
    for (const key of this.keys) {
      const form = this.formFor(read(key));
      if (form && firstOf(this.keysOf(form)) === key) return { tag: read(key), form };
    }
    const key = firstOf(this.keys);
    return { tag: key === undefined ? undefined : read(key), form: undefined };
  }
}
