// Sega's linker joins a game to the SDK's header, which holds the vectors and the calls into the BIOS. For a source
// that is built without that header, this lays down the equivalent.
import type { Assembly } from '../../../asm/assembly';
import type { Token } from '../../../asm/source';
import { FLASH } from '../spaces';
import { change, codeAddress, farJump } from './encoder';
import { SERVICES, VECTORS, type Service } from './entries';
import { HEADER } from './segments';

const CLOCK_VECTOR = 0x1b;
const CLOCK_TICK = 0x130;
const BUTTON_VECTOR = 0x4b;
/** What the SDK's samples call the routine behind each vector, in lower case. The clock's is called after its tick. */
const ROUTINES = new Map([
  [0x00, 'main'],
  [0x23, 'int_t0h'],
  [BUTTON_VECTOR, 'int_p3'],
  [CLOCK_TICK, 'int_basetimer'],
]);

const CALLF = 0x20;
const RET = [0xa0];
const RETI = [0xb0];
const PUSH_IE = [0x61, 0x08];
const POP_IE = [0x71, 0x08];
const CLR1_IE_7 = [0xdf, 0x08];
const CLR1_P3INT_0 = [0xd8, 0x4e];
const CLR1_P3INT_1 = [0xd9, 0x4e];

type Names = ReadonlyMap<string, Token>;

/** The operands of `public` and `extern` are by their names in lower case. */
export function supplyHeader(assembly: Assembly, exports: Names, imports: Names): void {
  const missing = (service: Service): Token | undefined =>
    assembly.isDefined(service.stub) ? undefined : imports.get(service.stub);
  const routineFor = (address: number): Token | undefined => {
    const name = exports.get(ROUTINES.get(address) ?? '');
    return name && assembly.isDefined(name.text) ? name : undefined;
  };
  const [main, ...handlers] = Array.from(ROUTINES.keys(), routineFor);
  const imported = SERVICES.map(missing).find((token) => token !== undefined);
  const wanted = imported ?? handlers.find((token) => token !== undefined);
  if (!wanted) return;
  assembly.select(FLASH);
  if (!main || assembly.section.start < HEADER) {
    const need = main ? "the addresses below 200h; start the code with 'org 280h' or higher" : "'public main'";
    const message = `'${wanted.text}' comes from Sega's header, which needs ${need}, or link ghead.asm before this file`;
    if (imported) assembly.report.addOfLinking('error', imported, message);
    return;
  }
  const place = (address: number, code: (routine?: number) => number[], label?: Token): void => {
    const name = routineFor(address);
    const routine = name && ({ ...name, kind: 'symbol', reference: assembly.refer(name) } as const);
    assembly.org(wanted, address);
    if (label) assembly.label(label);
    const { length } = code(routine && 0);
    assembly.emit(name ?? wanted, 'code', length, () => code(routine && codeAddress(assembly, routine)));
  };
  for (const vector of VECTORS.keys()) place(vector, (to) => (to === undefined ? handler(vector) : farJump(to)));
  for (const service of SERVICES) place(service.entry, (to) => stub(service, to), missing(service));
}

function handler(vector: number): number[] {
  if (vector === CLOCK_VECTOR) return farJump(CLOCK_TICK);
  return vector === BUTTON_VECTOR ? [...CLR1_P3INT_0, ...CLR1_P3INT_1, ...RETI] : RETI;
}

function stub({ entry, resume }: Service, routine?: number): number[] {
  const call = routine === undefined ? [] : [CALLF, routine >> 8, routine];
  if (entry === CLOCK_TICK) return [...PUSH_IE, ...CLR1_IE_7, ...change(entry), ...call, ...POP_IE, ...RETI];
  return resume === undefined ? change(entry) : [...change(entry), ...RET];
}
