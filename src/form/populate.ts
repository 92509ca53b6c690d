import type { Run } from '../engine/cleaning/run.ts';
import { hookName } from '../engine/declaring/hooks.ts';
import {
  BaseStrategy,
  IgnoreStrategy,
  type PopulationStrategy,
  type StrategyChoice,
} from '../engine/declaring/strategies.ts';
import type { Field } from '../engine/field.ts';
import { getOwn } from '../objects.ts';

/** The first strategy that `pick` finds, going from the field's own class to its ancestors. */
function byNearestClass(field: Field, pick: (fieldClass: unknown) => unknown): StrategyChoice | undefined {
  for (let fieldClass = field.constructor; fieldClass; fieldClass = Object.getPrototypeOf(fieldClass)) {
    const strategy = pick(fieldClass);
    if (strategy) return strategy as StrategyChoice;
  }
  return undefined;
}

export async function populate(run: Run, data: object, target: object, exclude: readonly string[]): Promise<void> {
  const { fieldStrategy, fieldTypeStrategy } = run.plan.definition.meta;
  const { populationStrategies, defaultPopulationStrategy } = run.settings;
  const form = run.form as Record<string, ((target: object, value: unknown) => unknown) | undefined>;
  for (const { name, field } of run.plan.entries) {
    let value = getOwn(data, name);
    if (value === undefined || exclude.includes(name)) continue;
    const declared =
      (getOwn(fieldStrategy, name) as StrategyChoice | undefined) ??
      byNearestClass(field, (fieldClass) => fieldTypeStrategy?.get(fieldClass));
    // The built-in defaults stand on the field classes, so that the settings pull no unused field into a bundle.
    const choice =
      declared ??
      byNearestClass(field, (fieldClass) => populationStrategies.get(fieldClass) ?? ownStrategy(fieldClass)) ??
      defaultPopulationStrategy;
    let strategy: PopulationStrategy = typeof choice === 'function' ? new (choice as typeof BaseStrategy)() : choice;
    const hook = form[hookName('populate', name)];
    if (hook) {
      value = await hook.call(form, target, value);
      if (value === undefined) continue;
      if (!declared && strategy instanceof IgnoreStrategy) strategy = new BaseStrategy();
    }
    await strategy.apply(field, target, name, value);
  }
}

function ownStrategy(fieldClass: unknown): unknown {
  return Object.hasOwn(fieldClass as object, '$strategy') && (fieldClass as { $strategy: unknown }).$strategy;
}
