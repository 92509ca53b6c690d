import { nestedOptions, runNestedForm } from '../../engine/cleaning/clean-form.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { writeObject } from '../../engine/writing/form-writer.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import type { Writing } from '../../engine/writing/writing.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { ensureForm, isFormClass, planOf } from '../../form/form.ts';
import type { Dict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { runPatchedForm } from '../merge/form-patch.ts';

/** Unlike a plain function, a class has a prototype that cannot be replaced. */
function isClass(value: object): boolean {
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** The form of a field that holds an object. One that is given as a function is asked for on first use. */
export class NestedForm implements Writer {
  readonly keys = 'declared';
  readonly #source: unknown;
  readonly #lazy: boolean;
  readonly #partial: boolean;
  #plan: Plan | undefined;

  constructor(source: unknown, partial: boolean) {
    ensure(typeof source === 'function', 'form must be a form class, or a function that returns one.', 'not_form');
    this.#source = source;
    this.#lazy = !isFormClass(source) && !isClass(source);
    this.#partial = partial;
    if (!this.#lazy) ensureForm(source, 'form');
  }

  get plan(): Plan {
    if (!this.#plan) {
      const plan = planOf(ensureForm(this.#lazy ? (this.#source as () => unknown)() : this.#source, 'form'));
      ensure(!plan.definition.body, 'A form set or a fieldForm takes a whole body, and cannot be nested.', 'not_form');
      this.#plan = plan;
    }
    return this.#plan;
  }

  readonly describe = (context: SchemaContext): JsonSchema => (context as SchemaWriter).form(this.plan, this.#partial);

  readonly write = (value: unknown, writing: Writing): Dict => writeObject(this.plan, value, this.#partial, writing);

  clean(data: Dict, run: Run): Outcome<Dict> {
    let parent = run;
    if (this.#lazy) {
      // Data that was given already parsed has passed no depth limit, and may even contain itself.
      const recursion = (run.recursion ?? 0) + 1;
      const max = run.root.settings.maxDepth;
      if (recursion > max) return fail(messages.tooDeep, { max });
      parent = run.with({ recursion });
    }
    return (run.merges ? runPatchedForm : runNestedForm)(this.plan, data, parent, nestedOptions(parent, this.#partial));
  }
}
