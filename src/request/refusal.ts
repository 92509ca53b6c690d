import type { Message } from '../errors/catalogue.ts';
import { type Failure, fail } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import type { Dict } from '../objects.ts';

/** Thrown by a reader or parser to refuse the request as a whole. It never reaches the program. */
export class Refusal {
  declare readonly status: number;
  declare readonly failure: Failure;
  /** For the response. */
  declare headers: Record<string, string> | undefined;

  constructor(status: number, message: Message, params?: Dict, headers?: Record<string, string>) {
    this.headers = headers;
    this.status = status;
    this.failure = fail(message, params);
  }
}

export function malformed(format: string): Refusal {
  return new Refusal(400, messages.unreadable, { format });
}

/** What `read` gives, or the refusal that it throws. */
export function orRefusal<T>(read: () => T): T | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
