import type { Run } from '../engine/cleaning/run.ts';
import type { FieldOptions } from '../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../engine/declaring/options.ts';
import type { Shape } from '../engine/declaring/shape.ts';
import { BuiltInField } from '../engine/field.ts';
import type { SchemaContext } from '../engine/writing/json-schema.ts';
import type { Writer } from '../engine/writing/writer.ts';
import { ensure } from '../errors/definition-error.ts';
import { type Failure, fail, type Outcome, onValue } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { mergeJson } from '../fields/merge/json-patch.ts';
import { outlineWriter } from '../fields/outline/writer.ts';
import { toPlainData } from '../formats/long-number.ts';
import { type Dict, isDict } from '../objects.ts';
import { Budget } from '../request/budget.ts';
import { Refusal } from '../request/refusal.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { describeGeoJson } from './json-schema.ts';
import { outlineGeoJson } from './outline.ts';
import { checkCode, rangeOfCode, transformationBetween } from './projections.ts';
import { type Range, snapToEdges } from './range.ts';
import { ALL_TYPES, structureCheck } from './structure.ts';
import type { Transformation } from './system.ts';
import { transform } from './transform.ts';
import type { GeoJSON, GeoJSONType } from './types.ts';

export interface GeoJSONOptions<Type> extends FieldOptions<GeoJSON<NoInfer<Type>>> {
  /** The EPSG code of the coordinates that clients send. 4326 by default. */
  readonly srid?: number;
  /** The EPSG code that the coordinates are transformed to. */
  readonly transform?: number;
  /** The types that the outermost object may have. */
  readonly types?: readonly Type[];
}

/**
 * An RFC 7946 geometry, Feature or FeatureCollection. Codes: `required`, `not_dict`, `not_geojson`, `transform_error`.
 *
 * @example
 * site: new GeoJSONField({ types: ['Point', 'Polygon'], transform: 5514 })
 */
export class GeoJSONField<Type extends GeoJSONType = GeoJSONType, const Options = NoOptions> extends BuiltInField<
  GeoJSON<Type>,
  Options
> {
  /** @internal */
  override $shape: Shape = { kind: 'object' };
  /** @internal */
  declare readonly '~holds': Writer;
  readonly #types: readonly GeoJSONType[];
  readonly #check: (value: unknown) => Failure | undefined;
  readonly #target: number;
  readonly #range: Range | undefined;
  readonly #transformation: Transformation | undefined;

  constructor(options?: Only<Options, GeoJSONOptions<Type>>) {
    super(options);
    const { srid = 4326, transform: target = srid, types = ALL_TYPES } = options ?? {};
    const valid = Array.isArray(types) && types.length > 0 && types.every((type) => ALL_TYPES.includes(type));
    ensure(valid, `types must be a list of: ${ALL_TYPES.join(', ')}.`);
    checkCode(srid, 'srid');
    checkCode(target, 'transform');
    this.#types = types;
    this['~holds'] = outlineWriter(outlineGeoJson(types));
    this.#range = rangeOfCode(srid);
    this.#check = structureCheck(srid, this.#range, types);
    this.#target = target;
    this.#transformation = target === srid ? undefined : transformationBetween(srid, target);
  }

  /** @internal */
  override $describe(_context: SchemaContext): JsonSchema {
    return describeGeoJson(this.#types);
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal The stored coordinates of a field that transforms them are not in the system that it reads. */
  override $merge(patch: Dict, run: Run): unknown {
    return this.#transformation ? patch : mergeJson(patch, run);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<GeoJSON<Type>> {
    if (!isDict(value)) return fail(messages.notDict);
    // Valibot's output would drop foreign members, so it only checks; the cleaned value is our own copy.
    return onValue(checkLimits(value, run) ?? (toPlainData(value) as Outcome<GeoJSON<Type>>), (copy) => {
      const failure = this.#check(copy);
      if (failure) return failure;
      if (this.#range) snapToEdges(copy, this.#range);
      const fault = this.#transformation && transform(copy, this.#transformation, this.#target);
      return fault ? fail(messages.transformError, { srid: this.#target }, fault) : copy;
    });
  }
}

/** Collections nest without end, and data that someone else has parsed has met no limits. */
function checkLimits(value: unknown, run: Run): Failure | undefined {
  try {
    if (!run.request) new Budget(run.settings).spendOn(value);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.failure;
    throw error;
  }
}
