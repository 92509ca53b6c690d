import { planOf } from '../form/form.ts';
import type { RouteResponse } from '../hono/route.ts';
import type { Dict } from '../objects.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { JSON_TYPE } from './flat-values.ts';
import { refusalsOf } from './problems.ts';
import type { DescribedRoute } from './routes.ts';
import type { ComponentWriter } from './schemas.ts';

interface ResponseObject {
  description: string;
  content?: Dict;
  headers?: Dict;
}

const HANDLED = 'The request is valid, and has been handled.';

const text = { type: 'string' };

/** A 415 has one of the two. */
const ACCEPTED = {
  Accept: { description: 'The media types that are accepted.', schema: text },
  'Accept-Encoding': { description: 'The codings that are accepted, if the coding was refused.', schema: text },
};

function descriptionOf(status: number): string {
  if (status < 300) return HANDLED;
  return status < 400 ? 'The client is sent elsewhere, or to its cache.' : 'The request has failed.';
}

function mediaTypeObjectsOf({ form, isList, content }: RouteResponse, writer: ComponentWriter): Dict | undefined {
  if (!form) return content;
  const { reference } = writer.component(planOf(form));
  const schema = isList ? { type: 'array', items: reference } : reference;
  // What the program adds to the form's media type, such as an example, stands beside its schema.
  return { ...content, [JSON_TYPE]: { schema, ...(content?.[JSON_TYPE] as Dict | undefined) } };
}

/** What a route's forms can answer, and what its operations declare. */
export function responsesOf({ forms, operations }: DescribedRoute, writer: ComponentWriter, problem: JsonSchema): Dict {
  const responses: Record<number, ResponseObject> = {};
  for (const form of forms) {
    // The body is that of the app's `notFound`.
    if (form.findsInstance) responses[404] ??= { description: 'There is no such resource.' };
    for (const [status, description] of refusalsOf(form)) {
      // What `onError` sends is known only if an operation declares it.
      const content = form.hasOnError
        ? responses[status]?.content
        : { 'application/problem+json': { schema: problem } };
      responses[status] = { description, content, headers: status === 415 && !form.hasOnError ? ACCEPTED : undefined };
    }
  }
  for (const [status, declared] of new Map(operations.flatMap((operation) => [...operation.responses]))) {
    const refusal = responses[status];
    const content = mediaTypeObjectsOf(declared, writer);
    responses[status] = {
      description: declared.description ?? refusal?.description ?? descriptionOf(status),
      content: content ? { ...refusal?.content, ...content } : refusal?.content,
      headers: declared.headers ? { ...refusal?.headers, ...declared.headers } : refusal?.headers,
    };
  }
  return responses;
}

/** A handler whose answer nobody has described may send any body, or none. */
export function withSuccess(responses: Dict, given: Dict | undefined): Dict {
  if (Object.keys({ ...responses, ...given }).some((status) => /^[23]/.test(status))) return responses;
  return { ...responses, '2XX': { description: HANDLED, content: { '*/*': { schema: {} } } } };
}
