export type JsonSchema = Record<string, unknown>;

/** The schema of a value that must meet both. Of two limits the tighter one stays, and other rules stand side by side. */
export function tighten(schema: JsonSchema, more: JsonSchema = {}): JsonSchema {
  const both = { ...schema };
  for (const [keyword, rule] of Object.entries(more)) {
    const own = both[keyword];
    if (rule === undefined || JSON.stringify(rule) === JSON.stringify(own)) continue;
    if (own === undefined) both[keyword] = rule;
    else if (keyword.startsWith('min')) both[keyword] = Math.max(own as number, rule as number);
    else if (keyword.startsWith('max')) both[keyword] = Math.min(own as number, rule as number);
    else both.allOf = [...((both.allOf ?? []) as JsonSchema[]), { [keyword]: rule }];
  }
  return both;
}
