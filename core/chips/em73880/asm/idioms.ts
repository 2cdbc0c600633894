// How EM73880 programs use addresses: H and L point into RAM, and DP into the tables in ROM.
import {
  devicesByRegister,
  type Findings,
  type Idioms,
  type Read,
  type Tracker,
} from '../../../asm/disassembly/idioms';
import { CLASSIC_SPELLING, reportPointer, type Nibble } from '../../../asm/disassembly/nibble-pointer';
import { decode, INSTRUCTION_SET } from '../cpu/disassembler';
import { REGISTERS } from '../registers';
import { isLcdAddress, TABLES } from '../spaces';

const DEVICES = devicesByRegister(REGISTERS);
const LOADS: Readonly<Partial<Record<string, string>>> = { LDIA: 'A', LDH: 'H', LDL: 'L' };
const ONLY_WRITES = /^(ST|INM)/;
const CHANGES = /^(EX|ADDM?$|DECM|INCM|SUBM|ANDM|ORM|CL[MR]|SE[MT])/;

function track(read: Read, findings: Findings): Tracker {
  const known = new Map<string, Nibble | undefined>();
  const hl = (): number | undefined => reportPointer(findings, [known.get('L'), known.get('H')], 'ram');
  const dp = (): unknown =>
    reportPointer(
      findings,
      [...'LMH'].map((part) => known.get(`DP${part}`)),
      'data',
      TABLES,
    );
  return {
    step(at) {
      const { form, values = [] } = decode(read, at) ?? {};
      if (!form) return true;
      const { mnemonic, fields, effect } = form;
      const operand = (kinds: string): number | undefined =>
        values[fields.findIndex((field) => kinds.includes(field.operand))];
      const address = effect.includes('RAM[HL]') ? hl() : operand('xy');
      if (address !== undefined) {
        const reads = !ONLY_WRITES.test(mnemonic);
        findings.accesses.push({ at, address, reads, writes: !reads || CHANGES.test(mnemonic) });
      }
      const title = isLcdAddress(address ?? 0) ? 'LCD' : DEVICES.get(`P${operand('p')}`);
      if (title) findings.devices.push({ at, title });

      const isCall = INSTRUCTION_SET.calls.test(mnemonic);
      if (isCall) hl();
      if (isCall || mnemonic.startsWith('LDAX')) dp();
      if (isCall) known.clear();
      if (mnemonic.startsWith('STADP')) known.set(mnemonic.slice(3), known.get('A'));
      for (const { to } of INSTRUCTION_SET.dataFlow.movesOf(read, at)) known.delete(to);
      const loaded = LOADS[mnemonic];
      if (loaded) known.set(loaded, { value: values[0], at });
      return true;
    },
    end: () => known.clear(),
  };
}

export const IDIOMS: Idioms = { ...CLASSIC_SPELLING, track };
