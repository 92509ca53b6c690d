import type { FormOptions } from '../engine/options.ts';
import type { Plan } from '../engine/plan.ts';

/** What a route's `apiForm` takes, kept for `toOpenApi`. */
export interface RouteForm {
  readonly plan: Plan;
  readonly options: Pick<FormOptions, 'partial' | 'source' | 'settings'>;
}

/** By middleware function. */
export const routeForms: WeakMap<object, RouteForm> = new WeakMap();
