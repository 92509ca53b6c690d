// The schemas of a document. They mean the same as those of `toJsonSchema`, but are spelt so that client generators read them.

import type { FieldLike } from '../engine/declaring/field-types.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import type { Field } from '../engine/field.ts';
import { type Definable, SchemaWriter } from '../engine/writing/json-schema.ts';
import { ensure } from '../errors/definition-error.ts';
import { isDict, isEmptyDict, remember } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { fits, hasRequired, withExamples } from './examples.ts';

export const SCHEMAS_PREFIX = '#/components/schemas/';

const SUBSCHEMA_KEYWORDS = ['items', 'prefixItems', 'additionalProperties', 'allOf', 'anyOf', 'oneOf'];

/** Marks an object schema without properties as open. A generator would otherwise take it to allow no keys. */
function withOpenObjects(schema: JsonSchema): JsonSchema {
  const open = (inner: unknown): unknown => {
    if (Array.isArray(inner)) return inner.map(open);
    return isDict(inner) ? withOpenObjects(inner) : inner;
  };
  const result = { ...schema };
  for (const keyword of SUBSCHEMA_KEYWORDS) if (schema[keyword]) result[keyword] = open(schema[keyword]);
  const { type, properties, required, additionalProperties } = schema;
  if (isDict(properties) && !isEmptyDict(properties)) {
    result.properties = Object.fromEntries(Object.entries(properties).map(([key, inner]) => [key, open(inner)]));
  } else if ([type].flat().includes('object') && additionalProperties === undefined) {
    if (Array.isArray(required)) result.properties = Object.fromEntries(required.map((key) => [key, {}]));
    else result.additionalProperties = true;
  }
  return result;
}

/** A form as the body of a route. */
export interface Component {
  readonly reference: JsonSchema;
  readonly schema: JsonSchema;
}

/**
 * @internal Writes one side of a document into its `components.schemas`.
 *
 * A document is written twice. The draft has nested forms in place. So the routes' own forms take their names first, and
 * keep them whatever is nested elsewhere. It also counts how often each schema is used.
 */
export class ComponentWriter extends SchemaWriter {
  readonly #draft: ComponentWriter | undefined;
  readonly #names = new Map<object, string>();
  readonly #uses = new Map<object, number>();
  /** Whether the form that is being written is partial, and so applies no defaults. */
  #isPartial = false;

  constructor(side: 'request' | 'response', schemas: Record<string, JsonSchema>, draft?: ComponentWriter) {
    super('draft-2020-12', side, { prefix: SCHEMAS_PREFIX, schemas });
    this.#draft = draft;
  }

  override describe(field: FieldLike, nullable?: boolean): JsonSchema {
    const { default: fallback, ...schema } = this.#finished(super.describe(field, nullable));
    if (fallback === undefined || this.#isPartial) return schema;
    // A generator makes a member with a default required, unless that stands one level down.
    const { title, description, readOnly, deprecated, examples, ...rules } = schema;
    return { title, description, readOnly, deprecated, examples, allOf: [{ ...rules, default: fallback }] };
  }

  override inPlace(plan: Plan, partial: boolean): JsonSchema {
    const outer = this.#isPartial;
    this.#isPartial = partial;
    const schema = this.#finished(super.inPlace(plan, partial));
    this.#isPartial = outer;
    return schema;
  }

  #finished(schema: JsonSchema): JsonSchema {
    const follow = (reference: string): JsonSchema => this.#schemaAt({ $ref: reference });
    return withOpenObjects(
      withExamples(schema, (example) =>
        this.side === 'response' ? fits(example, schema, follow) : hasRequired(example, schema),
      ),
    );
  }

  /** Only a form that has no name and is used once stays in place. */
  override define(definable: Definable, named = false): JsonSchema {
    const { id, name } = definable;
    this.#uses.set(id, (this.#uses.get(id) ?? 0) + 1);
    return super.define(definable, named || this.#usesInDraft(definable) > (name ? 0 : 1));
  }

  #usesInDraft({ id }: Definable): number {
    return this.#draft ? (this.#draft.#uses.get(id) ?? 0) : 0;
  }

  protected override definableOf(plan: Plan, partial: boolean): Definable {
    const { name = 'Form' } = plan.definition.meta.docs ?? {};
    ensure(/^[\w.-]+$/.test(name), 'docs.name may have only letters, digits, dots, hyphens and underscores.');
    return super.definableOf(plan, partial);
  }

  protected override reserveName(definable: Definable): string {
    const names = (this.#draft ?? this).#names;
    return remember(names, definable.id, () => super.reserveName(definable));
  }

  /** OpenAPI chooses among components, by a tag that is text. */
  override discriminate(branches: readonly JsonSchema[], key: string, tags: readonly string[]): JsonSchema | undefined {
    if (tags.some((tag) => String(Number(tag)) === tag) || !branches.every(({ $ref }) => $ref)) return undefined;
    const mapping = Object.fromEntries(tags.map((tag, index) => [tag, branches[index]?.$ref]));
    return { discriminator: { propertyName: key, mapping } };
  }

  /** The schema of a field that is a parameter. */
  parameter(field: Field, { verbatim }: Plan, partial: boolean): JsonSchema {
    this.verbatim = verbatim;
    const schema = withOpenObjects(super.describe(field));
    return partial ? { ...schema, default: undefined } : schema;
  }

  /** Gives a form its place in `components.schemas`. */
  component(plan: Plan, partial = false): Component {
    const reference = this.form(plan, partial, true);
    return { reference, schema: this.#schemaAt(reference) };
  }

  /** Makes a multipart-only form's schema its component. If the form's JSON schema is used elsewhere, this one stays inline. */
  upload(plan: Plan, partial: boolean, schema: JsonSchema): JsonSchema {
    const definable = this.definableOf(plan, partial);
    if (this.#usesInDraft(definable) > 0) return schema;
    const name = this.reserveName(definable);
    if (this.#draft) this.definitions.schemas[name] = schema;
    return { $ref: SCHEMAS_PREFIX + name };
  }

  #schemaAt({ $ref }: JsonSchema): JsonSchema {
    return this.definitions.schemas[String($ref).slice(SCHEMAS_PREFIX.length)] ?? {};
  }
}

/** Each of the values once, where those with the same JSON are the same. */
export function withoutRepeats<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

function combined(keyword: string, schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = withoutRepeats(schemas);
  return distinct.length === 1 ? (distinct[0] as JsonSchema) : { [keyword]: distinct };
}

/** The schema of a value that must meet each of these. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  return combined('allOf', schemas);
}

/** The schema of a value that must meet one of these. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  return combined('anyOf', schemas);
}
