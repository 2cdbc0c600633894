// Seeded random programs for every machine.
import fc from 'fast-check';
import { MACHINES } from '../../core/chips/registry';
import { startTimer, vmsProgram } from './vms-program';

const bytes = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });

const statement = fc.oneof(
  fc
    .tuple(
      fc.constantFrom('ld', 'st', 'add', 'subc', 'xor', 'xch', 'inc', 'dec'),
      fc.constantFrom('$10', '$11', '@r0', '@r2', 'b', 'p3', 't0l', 't1l', 't1lc', 'vtrbf', '$180', '$19a', 'sbuf0'),
    )
    .map((parts) => parts.join(' ')),
  fc.constantFrom(
    'mul',
    'call sub',
    'set1 pcon,0',
    'not1 ocr,7',
    'not1 p1,7',
    'mov #5,p3int',
    'set1 scon0,3',
    'set1 scon1,3',
  ),
  fc.nat(255).map((value) => `mov #${value},t1cnt`),
);

export const vmsSource = fc
  .tuple(fc.integer({ min: 20, max: 250 }), fc.array(statement, { minLength: 5, maxLength: 40, size: 'max' }))
  .map(([period, lines]) =>
    vmsProgram(`${startTimer(period)}\nloop:\n ${lines.join('\n ')}\n jmp loop\nsub: inc $12\n ret`, {
      top: ' .org $2b\n mov #0,t1cnt\n reti\n .org $4b\n mov #0,p3int\n reti',
    }),
  );

/** By the id of each machine. All but the VMS get random bytes. */
export const RANDOM_SOURCES = new Map(
  MACHINES.map(({ description: { id }, language }) => {
    const origin = id.endsWith('500') || id === 'sc62015' ? ' org 0BE000h\n' : '';
    const random = bytes(60).map((code) => `${origin} ${language.instructionSet.byteDirective} ${code.join(',')}\n`);
    return [id, id === 'vms' ? vmsSource : random];
  }),
);
