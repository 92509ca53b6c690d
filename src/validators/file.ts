import { ensure } from '../errors/definition-error.ts';
import * as messages from '../errors/messages.ts';
import { CallableValidator, type ValidatorOptions } from './callable.ts';
import { rule } from './rules.ts';

/** The file's name must end in one of the extensions, in any letter case. Code: `invalid_extension`. */
export class FileExtensionValidator extends CallableValidator<{ readonly name: string }> {
  constructor(allowedExtensions: readonly string[], options?: ValidatorOptions) {
    ensure(Array.isArray(allowedExtensions), 'FileExtensionValidator needs a list of extensions.');
    const allowed = allowedExtensions.map((extension) => extension.toLowerCase().replace(/^\./, ''));
    // The dot that starts a hidden file's name is no extension.
    const holds = (file: { name: string }): boolean =>
      allowed.some((end) => (file.name ?? '').slice(1).toLowerCase().endsWith(`.${end}`));
    super(rule(holds, messages.wrongExtension, undefined, { allowed: allowed.join(', ') }), options);
  }
}
