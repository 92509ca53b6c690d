import { runOf, startRun } from '../engine/cleaning/clean-form.ts';
import { setInput } from '../engine/cleaning/input.ts';
import type { Run } from '../engine/cleaning/run.ts';
import { streaming, type Validate } from '../engine/cleaning/uploads.ts';
import type { FormOptions } from '../engine/declaring/options.ts';
import { nestingOf } from '../engine/declaring/shape.ts';
import { ensure } from '../errors/definition-error.ts';
import { Budget } from '../request/budget.ts';
import type { BodyReader } from '../request/read-body.ts';
import { ensureSource, type Reading, readRequest } from '../request/read-request.ts';

/** Makes a form, gives it the data of a request, and validates it. */
export async function formFromRequest<F extends { readonly $run: Run }>(
  formClass: new (data: unknown, options: FormOptions | undefined) => F,
  request: Request,
  options: FormOptions | undefined,
  readBody: BodyReader,
): Promise<F> {
  if (typeof request?.headers?.get !== 'function') {
    throw new TypeError('Pass a Request to createFromRequest. In Hono that is c.req.raw; for parsed data, use new.');
  }
  const form = new formClass({}, options);
  const run = runOf(form, options);
  ensure(run.phase === 'new', 'A constructor cannot validate, as the request is not read yet. Use a hook.');
  const { settings, visit } = run;
  visit.request = request;
  visit.isAwaited = true;
  run.budget = new Budget(settings);
  const reading: Reading = {
    source: ensureSource(run.options.source),
    params: run.options.params,
    nesting: nestingOf(run.plan.shape),
    parsers: settings.parsers,
    maxBodyBytes: settings.maxBodyBytes,
    budget: run.budget,
    readBody,
  };
  const validate: Validate = (read) => {
    setInput(run, read);
    if (run.phase === 'new') startRun(run);
    return run.pending;
  };
  const pending = streaming.take?.(run, request, reading, validate) ?? validate(await readRequest(request, reading));
  if (pending) await pending;
  return form;
}
