import { isUntouchedInput } from '../formats/bytes.ts';
import { isJsonType, parseMediaType } from '../formats/media-type.ts';
import type { Budget } from './budget.ts';
import type { Sent } from './flat/key-tree.ts';
import { UnreadJson } from './flat/leaf.ts';
import type { Nesting } from './nesting.ts';
import { type Parsed, parseFlat } from './parsers.ts';
import { orRefusal, type Refusal } from './refusal.ts';

/**
 * Reads a `FormData` or a `URLSearchParams` as the same flat body would be. It gives a promise only if a field wants the
 * JSON in a `Blob`, and then starts again with a new budget.
 */
export function readEntries(
  entries: FormData | URLSearchParams,
  nesting: Nesting,
  newBudget: () => Budget,
): Parsed | Refusal | Promise<Parsed | Refusal> {
  const pairs = [...entries].filter(([, value]) => !isUntouchedInput(value) && !isUntouchedInAction(value));
  const parse = (sent: readonly (readonly [string, Sent])[]): Parsed | Refusal =>
    orRefusal(() =>
      parseFlat(newBudget(), nesting, (tree) => {
        for (const [key, value] of sent) tree.add(key, value);
      }),
    );
  try {
    return parse(pairs);
  } catch (error) {
    if (!(error instanceof UnreadJson)) throw error;
    return Promise.all(pairs.map(async ([key, value]) => [key, await withJsonRead(value)] as const)).then(parse);
  }
}

/** An untouched file input may reach a server action with the name "undefined" in place of an empty one. */
function isUntouchedInAction(value: unknown): boolean {
  return value instanceof File && value.size === 0 && value.name === 'undefined';
}

async function withJsonRead(value: string | File): Promise<Sent> {
  if (typeof value === 'string') return value;
  const { essence, params } = parseMediaType(value.type);
  if (!isJsonType(essence)) return value;
  const content = new Uint8Array(await value.arrayBuffer());
  return {
    content,
    type: value.type,
    charset: params.get('charset'),
    filename: value.name ?? 'blob',
    wasBase64: false,
  };
}
