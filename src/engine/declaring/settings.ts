import type { Catalogue } from '../../errors/catalogue.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { setOwn } from '../../objects.ts';
import { ownParsers, type Parser } from '../../request/parsers.ts';
import { BaseStrategy, type StrategyByFieldClass, type StrategyChoice } from './strategies.ts';

export interface Settings {
  /** By media type; `null` removes one. */
  readonly parsers: Readonly<Record<string, Parser | null>>;
  /** Counted on the stream, before and after decompression. */
  readonly maxBodyBytes: number;
  readonly maxDepth: number;
  readonly maxValues: number;
  readonly maxErrors: number;
  /** The status of a response to invalid data. */
  readonly invalidStatus: number;
  /** The `type` of a problem document. */
  readonly problemType: string;
  /** The IANA zone of dates and times that come without an offset. */
  readonly timeZone: string;
  /** Message catalogues by language tag. */
  readonly locales: Readonly<Record<string, Catalogue>>;
  readonly populationStrategies: StrategyByFieldClass;
  readonly defaultPopulationStrategy: StrategyChoice;
}

let programSettings: Settings = {
  // Our own parsers take other arguments, which `readRequest` gives to them alone.
  parsers: ownParsers as unknown as Settings['parsers'],
  maxBodyBytes: 16_777_216,
  maxDepth: 64,
  maxValues: 1_000_000,
  maxErrors: 100,
  invalidStatus: 422,
  problemType: 'about:blank',
  timeZone: 'UTC',
  locales: {},
  populationStrategies: new Map(),
  defaultPopulationStrategy: BaseStrategy,
};

export function currentSettings(): Settings {
  return programSettings;
}

/**
 * Changes the settings of the whole program. A form's `meta.settings`, and then a call's `options.settings`, merge over them.
 *
 * @example
 * configure({ maxBodyBytes: 1_000_000, locales: { de } });
 */
export function configure(settings: Partial<Settings>): void {
  programSettings = mergeSettings(programSettings, settings);
}

export function mergeSettings(base: Settings, changes: Partial<Settings> | undefined): Settings {
  if (!changes) return base;
  const merged = { ...base };
  for (const [name, value] of Object.entries(changes)) {
    ensure(name in base, `There is no setting "${name}".`);
    if (value !== undefined) setOwn(merged, name, value);
  }
  ensureCounts(changes, 'maxBodyBytes', 'maxDepth', 'maxValues', 'maxErrors');
  ensure(merged.maxErrors > 0, 'maxErrors must be 1 or more.');
  ensure(merged.invalidStatus >= 200 && merged.invalidStatus < 600, 'invalidStatus must be an HTTP status.');
  const parsers = Object.entries(changes.parsers ?? {}).map(([type, parser]) => [type.toLowerCase(), parser]);
  merged.parsers = { ...base.parsers, ...Object.fromEntries(parsers) };
  merged.locales = { ...base.locales, ...changes.locales };
  merged.populationStrategies = new Map([...base.populationStrategies, ...(changes.populationStrategies ?? [])]);
  return merged;
}
