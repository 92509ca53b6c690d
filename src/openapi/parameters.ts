import type { Field } from '../engine/field.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { flatKey, itemsOf, JSON_TYPE, readsJson } from './flat-values.ts';
import { type PathParameter, segmentsOf } from './path-pattern.ts';
import { type PlacedForm, readsBody } from './routes.ts';
import { allOf, type ComponentWriter } from './schemas.ts';

interface Style {
  readonly style?: string;
  readonly explode?: boolean;
}

/** One key that one form reads. */
interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly description?: string | undefined;
  readonly deprecated?: boolean | undefined;
  readonly required: boolean;
  readonly schema: JsonSchema;
  /** `json` for a value that no style of OpenAPI can carry, which goes as JSON text. */
  readonly sentAs: Style | 'json';
}

/** OpenAPI's styles for a list in one text, by place and separator. */
const LIST_STYLES: Record<string, ReadonlyMap<unknown, string>> = {
  query: new Map([
    [',', 'form'],
    [' ', 'spaceDelimited'],
    ['|', 'pipeDelimited'],
  ]),
  path: new Map([[',', 'simple']]),
  header: new Map([[',', 'simple']]),
  cookie: new Map([[',', 'form']]),
};

function styleOf(field: Field, schema: JsonSchema, place: string): Parameter['sentAs'] {
  if (!readsJson(field, schema)) return {};
  const { kind, separator } = field.$shape;
  if (kind !== 'list' || itemsOf(field).some((item) => readsJson(item, {}))) return 'json';
  const style = LIST_STYLES[place]?.get(separator);
  if (style) return { style, explode: false };
  // Only a query can repeat a key, which is its default style.
  return place === 'query' ? {} : 'json';
}

function parametersOfForm({ plan, options }: PlacedForm, writer: ComponentWriter): Parameter[] {
  const place = options.source === 'param' ? 'path' : String(options.source);
  const partial = options.partial === true;
  const { envelope } = plan;
  // The keys of a union or a dictionary are parameters themselves, which OpenAPI can say only of a query.
  if (plan.definition.body) {
    if (place !== 'query' || plan.shape.kind !== 'object') return [];
    const schema = writer.component(plan, partial).reference;
    return [{ name: place, in: place, required: false, schema, sentAs: { style: 'form', explode: true } }];
  }
  // Only the keys of a query nest, so elsewhere an envelope is one value.
  if (envelope !== undefined && place !== 'query') {
    const properties = writer.component(plan, partial).schema.properties as Record<string, JsonSchema>;
    return [{ name: envelope, in: place, required: true, schema: properties[envelope] as JsonSchema, sentAs: 'json' }];
  }
  return plan.entries
    .filter(({ recipe }) => !recipe.disabled)
    .map(({ key, field, recipe }) => {
      const schema = writer.parameter(field, plan, partial);
      return {
        name: flatKey(envelope, key),
        in: place,
        description: field.helpText,
        deprecated: field.options.docs?.deprecated,
        required: recipe.required && recipe.default === undefined && !partial,
        schema,
        sentAs: styleOf(field, schema, place),
      };
    });
}

/** A form in `app.use` may know a path parameter by another name than the route does, so it is matched by its position. */
function pathParameter(
  { name, pattern, place }: PathParameter,
  forms: readonly PlacedForm[],
  writer: ComponentWriter,
): Parameter[] {
  const typed = forms.flatMap((form) => {
    const sentName = segmentsOf(form.path)[place]?.name;
    const key = form.plan.byKey.get(sentName as string)?.key ?? sentName;
    return parametersOfForm(form, writer).filter((parameter) => parameter.name === key);
  });
  if (typed.length === 0)
    return [{ name, in: 'path', required: true, schema: { type: 'string', pattern }, sentAs: {} }];
  const withPattern = (schema: JsonSchema): JsonSchema => {
    if (!pattern || schema.type !== 'string') return schema;
    return schema.pattern ? { allOf: [schema, { pattern }] } : { ...schema, pattern };
  };
  return typed.map((parameter) => ({ ...parameter, name, required: true, schema: withPattern(parameter.schema) }));
}

/** What tells a parameter from the others of its operation. */
export function identityOf({ name, in: place }: { readonly name?: unknown; readonly in?: unknown }): string {
  return `${place} ${place === 'header' ? String(name).toLowerCase() : name}`;
}

/** Where several forms read one key, its value has to suit them all. */
function joined(readings: readonly Parameter[]): Dict {
  const { name, in: place, sentAs } = readings.at(-1) as Parameter;
  const schema = allOf(readings.map((reading) => reading.schema));
  return {
    name,
    in: place,
    description: readings.findLast(({ description }) => description)?.description,
    deprecated: readings.some(({ deprecated }) => deprecated) || undefined,
    required: readings.some(({ required }) => required),
    ...(sentAs === 'json' ? { content: { [JSON_TYPE]: { schema } } } : { ...sentAs, schema }),
  };
}

export function parametersOf(
  forms: readonly PlacedForm[],
  inPath: readonly PathParameter[],
  writer: ComponentWriter,
): Dict[] {
  const pathForms = forms.filter(({ options }) => options.source === 'param');
  const otherForms = forms.filter((form) => !readsBody(form) && !pathForms.includes(form));
  const readings = [
    ...inPath.flatMap((parameter) => pathParameter(parameter, pathForms, writer)),
    ...otherForms.flatMap((form) => parametersOfForm(form, writer)),
  ];
  return [...new Set(readings.map(identityOf))].map((identity) =>
    joined(readings.filter((reading) => identityOf(reading) === identity)),
  );
}
