// Sega's linker joins a game to the SDK's header, which holds the vectors and the calls into the BIOS. For a source
// that imports from that header, this lays down the equivalent.
import type { Assembly } from '../../../asm/assembly';
import { fail } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { FLASH } from '../spaces';
import { change, codeAddress, farJump } from './encoder';
import { SERVICES, VECTORS, type Service } from './entries';

const HEADER = 0x200;
const CLOCK_VECTOR = 0x1b;
const CLOCK_TICK = 0x130;
const BUTTON_VECTOR = 0x4b;

const RET = [0xa0];
const RETI = [0xb0];
const PUSH_IE = [0x61, 0x08];
const POP_IE = [0x71, 0x08];
const CLR1_IE_7 = [0xdf, 0x08];
const CLR1_P3INT_0 = [0xd8, 0x4e];
const CLR1_P3INT_1 = [0xd9, 0x4e];

/** `declared` are the operands of `public` and `extern`, by their names in lower case. */
export function supplyHeader(assembly: Assembly, declared: ReadonlyMap<string, Token>): void {
  const main = declared.get('main');
  const missing = (service: Service): Token | undefined =>
    assembly.isDefined(service.stub) ? undefined : declared.get(service.stub);
  const wanted = SERVICES.map(missing).find((token) => token !== undefined);
  if (!wanted) return;
  assembly.select(FLASH);
  if (!main || assembly.section.start < HEADER) {
    const need = main ? "the addresses below 200h; start the code with 'org 280h' or higher" : "'public main'";
    fail(wanted, `'${wanted.text}' comes from Sega's header, which needs ${need}`);
  }
  const place = (address: number, bytes: number[], name?: Token): void => {
    assembly.org(wanted, address);
    if (name) assembly.label(name);
    assembly.emit(wanted, 'code', bytes.length, () => bytes);
  };
  const start = { ...main, kind: 'symbol', reference: assembly.refer(main) } as const;
  assembly.org(main, 0);
  assembly.emit(main, 'code', 3, () => farJump(codeAddress(assembly, start)));
  for (const vector of VECTORS.keys()) if (vector !== 0) place(vector, handler(vector));
  for (const service of SERVICES) place(service.entry, stub(service), missing(service));
}

function handler(vector: number): number[] {
  if (vector === CLOCK_VECTOR) return farJump(CLOCK_TICK);
  return vector === BUTTON_VECTOR ? [...CLR1_P3INT_0, ...CLR1_P3INT_1, ...RETI] : RETI;
}

function stub({ entry, resume }: Service): number[] {
  if (entry === CLOCK_TICK) return [...PUSH_IE, ...CLR1_IE_7, ...change(entry), ...POP_IE, ...RETI];
  return resume === undefined ? change(entry) : [...change(entry), ...RET];
}
