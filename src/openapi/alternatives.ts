// OpenAPI has one operation for a method and a template. Routes that Hono tells apart by a pattern have to share it.

import { type Dict, groupBy } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { JSON_TYPE } from './flat-values.ts';
import { identityOf } from './parameters.ts';
import { anyOf, withoutRepeats } from './schemas.ts';

/** The operation of one route, and that route's path as Hono has it. */
export interface Alternative {
  readonly path: string;
  readonly operation: Dict;
}

const present = (owners: readonly Dict[], member: string): Dict[] =>
  owners.map((owner) => owner[member] as Dict).filter((value) => value !== undefined);

/** Joins the objects of several maps, key by key. */
function joinByKey(maps: readonly Dict[], join: (values: Dict[]) => Dict): Dict | undefined {
  const keys = [...new Set(maps.flatMap((map) => Object.keys(map)))];
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, join(present(maps, key))])) : undefined;
}

function joinTexts(texts: readonly unknown[]): string | undefined {
  return [...new Set(texts.filter(Boolean))].join('\n\n') || undefined;
}

/** Joins parameters, bodies, responses, media types or headers, which all have some of these members. */
function joinParts(parts: Dict[]): Dict {
  const schemas = parts.map(({ schema = {} }) => schema as JsonSchema);
  const content = joinByKey(present(parts, 'content'), joinParts);
  return {
    ...Object.assign({}, ...parts.toReversed()),
    description: joinTexts(present(parts, 'description')),
    schema: present(parts, 'schema').length > 0 && !content ? anyOf(schemas) : undefined,
    content,
    headers: joinByKey(present(parts, 'headers'), joinParts),
    encoding: joinByKey(present(parts, 'encoding'), joinParts),
  };
}

/** A parameter or a body is required only if every route requires it. */
function joinInputs(inputs: Dict[], routes: number): Dict {
  if (inputs[0]?.$ref) return inputs[0];
  return { ...joinParts(inputs), required: inputs.length === routes && inputs.every(({ required }) => required) };
}

/** An operation that takes and gives what any of the routes does. `x-routes` has each route as it stands alone. */
export function eitherOf(alternatives: readonly Alternative[], general: readonly Dict[]): Dict {
  const operations = alternatives.map(({ operation }) => operation);
  if (operations.length === 1) return operations[0] as Dict;
  const byIdentity = groupBy(present(operations, 'parameters').flat(), (each) => each.$ref ?? identityOf(each));
  const [bodies, security] = [present(operations, 'requestBody'), present(operations, 'security')];
  const tags = [...new Set(present(operations, 'tags').flat())];
  return {
    ...Object.assign({}, ...operations.toReversed()),
    summary: [...new Set(present(operations, 'summary'))].join(' / ') || undefined,
    description: joinTexts(present(operations, 'description')),
    tags: tags.length > 0 ? tags : undefined,
    deprecated: operations.every(({ deprecated }) => deprecated) || undefined,
    security: security.length > 0 ? joinSecurity(operations, general) : undefined,
    parameters: [...byIdentity.values()].map((each) => joinInputs(each, operations.length)),
    requestBody: bodies.length > 0 ? joinInputs(bodies, operations.length) : undefined,
    responses: joinResponses(present(operations, 'responses')),
    'x-routes': alternatives.map(({ path, operation }) => ({ path, ...operation })),
  };
}

/** A specific status outranks `2XX`. So if one route has only `2XX`, the other routes' success statuses must allow any body. */
function joinResponses(responses: readonly Dict[]): Dict | undefined {
  const anything = { content: { [JSON_TYPE]: { schema: {} }, '*/*': { schema: {} } } };
  const successes = responses.flatMap(Object.keys).filter((status) => /^2\d\d$/.test(status));
  const widened = Object.fromEntries(successes.map((status) => [status, anything]));
  return joinByKey(
    responses.map((each) => (each['2XX'] ? { ...widened, ...each } : each)),
    joinParts,
  );
}

/** A route without requirements of its own has the document's, and an empty requirement stands for none at all. */
function joinSecurity(operations: readonly Dict[], general: readonly Dict[]): Dict[] {
  const lists = operations.map(({ security = general }) => security as Dict[]);
  return withoutRepeats(lists.flatMap((list) => (list.length > 0 ? list : [{}])));
}
