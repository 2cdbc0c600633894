import { BuildError, formatDiagnostic } from '../../core/asm/diagnostics';
import type { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';

/** A failed build in one line, for a client that has been given each diagnostic already. */
export function briefMessage(error: InputError): string {
  if (!(error instanceof BuildError)) return error.message;
  const errors = error.diagnostics.filter(({ severity }) => severity === 'error');
  const more = errors.length > 1 ? ` (and ${plural(errors.length - 1, 'more error')})` : '';
  return formatDiagnostic(errors[0]).split('\n')[0] + more;
}
