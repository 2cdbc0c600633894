// How SM5M2 programs use addresses: BM and BL point into RAM, and BL alone selects a port.
import {
  devicesByRegister,
  type Findings,
  type Idioms,
  type Read,
  type Tracker,
} from '../../../asm/disassembly/idioms';
import { CLASSIC_SPELLING, reportPointer, type Nibble } from '../../../asm/disassembly/nibble-pointer';
import { hex } from '../../../machine/format';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { decode } from '../cpu/table';
import { REGISTER_GROUPS } from '../registers';
import { stepOn } from '../spaces';

const DEVICES = devicesByRegister(REGISTER_GROUPS);
/** The instructions that reach a device without BL, with one of its registers. */
const FIXED_PORTS: Readonly<Partial<Record<string, string>>> = { INL: 'P1', OUTL: 'P0', PRE: 'RD' };
const LOADS: Readonly<Partial<Record<string, string>>> = { LBLX: 'BL', LBMX: 'BM' };

function track(read: Read, findings: Findings): Tracker {
  const known = new Map<string, Nibble>();
  const pointer = (): number | undefined => reportPointer(findings, [known.get('BL'), known.get('BM')], 'ram');
  return {
    step(at) {
      const row = decode(read(at), read(stepOn(at, 1)));
      if (!row) return true;
      const { mnemonic, uses, flow } = row;
      const address = uses === 'ram' || flow === 'call' || mnemonic === 'EX' ? pointer() : undefined;
      if (uses === 'ram' && address !== undefined)
        findings.accesses.push({ at, address, reads: true, writes: /^(EXC|[RS]M)/.test(mnemonic) });
      const port = uses === 'port' ? known.get('BL')?.value : undefined;
      const title =
        DEVICES.get(FIXED_PORTS[mnemonic] ?? '') ??
        (port === undefined ? undefined : (DEVICES.get(`P${port}`) ?? DEVICES.get(`R${hex(port, 1)}`)));
      if (title) findings.devices.push({ at, title });

      if (flow === 'call') known.clear();
      for (const { to } of INSTRUCTION_SET.dataFlow.movesOf(read, at)) known.delete(to);
      const loaded = LOADS[mnemonic];
      if (loaded) known.set(loaded, { value: read(at) - row.code, at });
      return true;
    },
    end: () => known.clear(),
  };
}

export const IDIOMS: Idioms = { ...CLASSIC_SPELLING, track };
