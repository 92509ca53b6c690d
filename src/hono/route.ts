import type { Plan } from '../form/plan.ts';
import type { FormOptions } from '../form/types.ts';

/** What a route's `apiForm` takes, kept for `toOpenApi`. */
export interface RouteForm {
  readonly plan: Plan;
  readonly options: Pick<FormOptions, 'partial' | 'source' | 'settings'>;
}

/** By middleware function. */
export const routeForms: WeakMap<object, RouteForm> = new WeakMap();
