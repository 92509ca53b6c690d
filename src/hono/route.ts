import type { FormOptions } from '../engine/declaring/options.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import type { Form } from '../form/form.ts';
import type { Dict } from '../objects.ts';

/** What a route's `apiForm` takes, kept for `toOpenApi`. */
export interface RouteForm {
  readonly plan: Plan;
  readonly options: Pick<FormOptions, 'partial' | 'source' | 'settings'>;
  /** Whether the program may answer an invalid form in its own way. */
  readonly hasOnError: boolean;
  /** Whether it looks up an `instance`, which may not be found. */
  readonly findsInstance: boolean;
}

/** By middleware function. */
export const routeForms: WeakMap<object, RouteForm> = new WeakMap();

/** One response of a route, as `apiOperation` has declared it. */
export interface RouteResponse {
  readonly description: string | undefined;
  /** Undefined if no form writes the body, or there is no body. */
  readonly form: typeof Form | undefined;
  readonly isList: boolean;
  /** OpenAPI's media type objects and header objects, as the program has given them. */
  readonly content: Dict | undefined;
  readonly headers: Dict | undefined;
}

/** What a route's `apiOperation` declares, kept for `toOpenApi`. */
export interface RouteOperation {
  /** By status. */
  readonly responses: ReadonlyMap<number, RouteResponse>;
  /** The other members of the OpenAPI operation. */
  readonly members: Readonly<Record<string, unknown>>;
}

/** By middleware function. */
export const routeOperations: WeakMap<object, RouteOperation> = new WeakMap();

/** The extras of a request's forms, by Hono's context, which `respond` passes to `serialize`. */
export const requestExtras: WeakMap<object, object> = new WeakMap();
