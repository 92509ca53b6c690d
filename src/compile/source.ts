/** Collects the values that generated code refers to. Nothing of the program's is written into the code but quoted names. */
export class Source {
  readonly #values: unknown[] = [];

  /** The name under which the code finds this value. */
  bind(value: unknown): string {
    if (!this.#values.includes(value)) this.#values.push(value);
    return `$${this.#values.indexOf(value)}`;
  }

  /** A string, a finite number or a boolean as a literal, and anything else bound. */
  literal(value: unknown): string {
    const plain = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    return plain ? JSON.stringify(value) : this.bind(value);
  }

  /** Evaluates an expression, or gives undefined where the runtime refuses to generate code. */
  evaluate<T>(expression: string): T | undefined {
    const names = this.#values.map((_, index) => `$${index} = values[${index}]`);
    try {
      return new Function('values', `'use strict'; const ${names.join(', ')}; return ${expression};`)(this.#values);
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      return undefined;
    }
  }
}
