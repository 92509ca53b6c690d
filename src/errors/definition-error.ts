/** A form, field or setting is declared wrongly. It is the program's fault, never the client's. */
export class FormDefinitionError extends Error {
  override name = 'FormDefinitionError';
  /** `not_field`, `not_form`, `not_enum`, `not_int`, or else `invalid_definition`. */
  declare readonly code: string;

  constructor(message: string, options?: { code?: string }) {
    super(message);
    this.code = options?.code ?? 'invalid_definition';
  }
}

export function ensure(condition: unknown, message: string, code?: string): asserts condition {
  if (!condition) throw new FormDefinitionError(message, { code });
}

/** Checks that those of the named options that are set are counts. */
export function ensureCounts<Options extends object>(options: Options, ...names: (keyof Options & string)[]): void {
  for (const name of names) {
    const value = (options[name] ?? 0) as number;
    ensure(value >= 0 && Math.floor(value) === value, `${name} must be a whole number, 0 or more.`, 'not_int');
  }
}
