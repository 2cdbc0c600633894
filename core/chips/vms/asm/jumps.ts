// Jumps that are as short as their targets allow. All start short, and each pass lengthens those that do not reach.
import type { Assembly } from '../../../asm/assembly';
import type { Expression } from '../../../asm/expression';
import type { Token } from '../../../asm/source';
import type { Form } from '../cpu/table';
import { codeAddress, encode, formOf } from './encoder';

const SHORT_LENGTH = 2;

export type ShortJump = 'br' | 'jmp' | 'call';

export interface Jump {
  readonly length: number;
  readonly encode: () => number[];
}

/** The long form of a jump, or with `mayBeShort` whichever does. That is asked once all symbols are known. */
export function jumpTo(
  assembly: Assembly,
  at: Token,
  short: ShortJump,
  target: Expression,
  address: number,
  mayBeShort?: () => boolean,
): Jump {
  const next = address + SHORT_LENGTH;
  const reaches = (to: number): boolean =>
    short === 'br' ? to - next >= -128 && to - next <= 127 : to >> 12 === next >> 12;
  const revise = (isHurried: boolean): number =>
    Number(isLong || isHurried || !mayBeShort?.() || !reaches(codeAddress(assembly, target)));
  const isLong: boolean = !mayBeShort || assembly.choices.take(at, 'length', revise) === 1;
  const form: Form = formOf(isLong ? `${short}f` : short);
  return { length: form.length, encode: () => encode(assembly, form, [{ prefix: '', value: target }], address) };
}

/** Whether `optimizeJumps` applies. The library is left as it was written. */
export function isOptimized({ job, library }: Assembly, word: Token): boolean {
  return job.optimizeJumps === true && library.partOf(word) === undefined;
}
