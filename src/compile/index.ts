import type { FormOf } from '../engine/declaring/options.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import type { Field } from '../engine/field.ts';
import { FormField } from '../fields/container/nested.ts';
import { ensureForm, isFormClass, planOf } from '../form/form.ts';
import { generate } from './generate.ts';

function compileNested(field: Field | undefined): void {
  if (!field) return;
  const { form } = field.options as { form?: unknown };
  // A form that is given as a function may not exist yet.
  if (field instanceof FormField && isFormClass(form)) compilePlan(planOf(form));
  else compileNested(field.$shape.item?.(0));
}

function compilePlan(plan: Plan): void {
  if (plan.compiled) return;
  compileNested(plan.definition.body);
  for (const { field } of plan.entries) compileNested(field);
  plan.compiled = generate(plan);
}

/**
 * Gives a form class, and the forms nested in it, a generated fast path, and returns it. Results never differ. Call it at
 * the top of a module: where code generation is refused, as in a Worker's request, the form works as before.
 *
 * @example
 * app.post('/orders', apiForm(compile(OrderForm)), handler);
 */
export function compile<F extends FormOf>(form: F): F {
  compilePlan(planOf(ensureForm(form, 'The argument of compile')));
  return form;
}
