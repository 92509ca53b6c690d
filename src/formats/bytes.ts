export type Bytes = Uint8Array<ArrayBuffer>;

/** The size up to which a buffer is not worth managing. */
export const SMALL = 65_536;

/**
 * Frees a large buffer of our own at once, where the runtime can. The garbage collector would get to it only after the
 * next copy of the same data has been made.
 */
export function release(bytes: Bytes): void {
  if (bytes.length > SMALL) (bytes.buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** Whether `wanted` stands at `start`. Its end is compared first, as that is where two boundaries differ soonest. */
export function hasAt(bytes: Uint8Array, start: number, wanted: ArrayLike<number>): boolean {
  for (let index = wanted.length - 1; index >= 0; index--) if (bytes[start + index] !== wanted[index]) return false;
  return true;
}

/** `FormData` has a file without a name or content for a file input that nobody has touched. */
export function isUntouchedInput(value: unknown): boolean {
  return value instanceof File && value.size === 0 && !value.name;
}
