import type { Plan } from '../engine/plan.ts';
import { NONE } from '../engine/quick.ts';
import { DONE, NEW } from '../engine/run.ts';
import { Form } from '../form/form.ts';
import { quickTest } from './inline.ts';
import { Source } from './source.ts';

/**
 * For a small form, starting a run costs as much as checking the values. So a form of plain, required scalars gets an
 * `isValid` of its own, which settles the case where every quick test passes, and leaves all others to the usual one.
 */
export function shortenFlatForm(plan: Plan): void {
  const { entries, form } = plan;
  const usual = Form.prototype.isValid;
  const flat = entries.every(({ quick, direct, field }) => quick.kind !== NONE && direct && field.required);
  if (!flat || entries.length === 0 || plan.hooked || plan.rejectsUnknown || form.prototype.isValid !== usual) return;
  const source = new Source();
  const isValid = source.evaluate(`function isValid() {
    const run = this.$run;
    const data = run.data;
    if (run.phase === ${NEW} && run.plan === ${source.bind(plan)} && typeof data === 'object' && data !== null && data.constructor === Object) {
      const ${entries.map((entry, index) => `v${index} = data[${source.literal(entry.key)}]`).join(', ')};
      if (${entries.map((entry, index) => `(${quickTest(entry.quick, `v${index}`, source)})`).join(' && ')}) {
        run.cleaned = { ${entries.map((entry, index) => `${source.literal(entry.name)}: v${index}`).join(', ')} };
        run.phase = ${DONE};
        return true;
      }
    }
    return ${source.bind(usual)}.call(this);
  }`);
  if (isValid) Object.defineProperty(form.prototype, 'isValid', { value: isValid, writable: true, configurable: true });
}
