// Constants that a build is given from outside: `-D NAME=VALUE`, or the launch attribute `defines`.
import { InputError } from '../machine/errors';
import { MAX_DEFINES, MAX_NAME_LENGTH } from './limits';
import { C_BINARY, C_HEX, DECIMAL, DOLLAR_HEX, PERCENT_BINARY, SUFFIX_BINARY, SUFFIX_HEX } from './literals';
import type { BuiltIn } from './symbols';

const DEFINE = /^([a-z_]\w*)(?:\s*=\s*(-?)(.*))?$/i;
const NOTATIONS = [DECIMAL, C_HEX, DOLLAR_HEX, SUFFIX_HEX, C_BINARY, PERCENT_BINARY, SUFFIX_BINARY];

/** With no value, it is 1. Of two with one name, the later counts. */
export function readDefines(written: readonly string[], builtIns: readonly BuiltIn[] = []): BuiltIn[] {
  if (written.length > MAX_DEFINES) throw new InputError(`a build may have at most ${MAX_DEFINES} defines`);
  const defines = new Map(written.map(readDefine).map((define) => [define.name.toLowerCase(), define]));
  const taken = builtIns.find(({ name }) => defines.has(name.toLowerCase()));
  if (taken) throw new InputError(`'${taken.name}' is built in, so it cannot be one of the defines`);
  return [...defines.values()];
}

function readDefine(text: string): BuiltIn {
  const match = text.length <= MAX_NAME_LENGTH ? DEFINE.exec(text.trim()) : null;
  if (!match) throw new InputError(`a define is NAME or NAME=VALUE, such as DEBUG=2, not '${text.slice(0, 80)}'`);
  const [, name, sign, number = '1'] = match;
  const value = NOTATIONS.map(([pattern, radix]) => parseInt(pattern.exec(number)?.[1] ?? '', radix)).find(
    (each) => each <= 0xffffffff,
  );
  if (value === undefined)
    throw new InputError(`the define ${name} needs a whole number of 32 bits, not '${sign}${number}'`);
  return { name, value: (sign === '-' ? -value : value) | 0, summary: "Given by -D or the launch attribute 'defines'" };
}
