import { traceFlow, type Region } from '../machine/flow';
import { hex } from '../machine/format';
import type { InstructionSet, Names } from '../machine/instruction-set';

const BYTES_PER_LINE = 8;
const INDENT = ' '.repeat(8);
const COMMENT_COLUMN = 40;

export interface Annotations {
  /** Labels for known offsets. Other targets are named for their address. */
  readonly labels?: ReadonlyMap<number, string>;
  /** Names for data addresses. The caller defines any that are not built in. */
  readonly data?: Names['data'];
  /** A remark for the instruction at an offset. */
  readonly remark?: (offset: number) => string | undefined;
  /** Lines to write for the data at an offset, and how many bytes, at most `room`, they stand for. */
  readonly layout?: (offset: number, room: number) => { lines: string[]; length: number } | undefined;
}

export interface SourceRow {
  readonly text: string;
  /** Where the bytes of this row start; undefined for a label or a blank line. */
  readonly offset?: number;
  readonly length?: number;
  readonly isCode?: boolean;
}

export function generatedLabel(offset: number): string {
  return `L${hex(offset, 4)}`;
}

/** Source for a region: code where control reaches, and data elsewhere. It builds back to the same bytes. */
export function unassemble(set: InstructionSet, region: Region, annotations: Annotations = {}): SourceRow[] {
  const { read, start, end } = region;
  const { lengths, targets } = traceFlow(set, region);
  const labels = new Map<number, string>();
  for (const offset of targets) if (lengths.has(offset)) labels.set(offset, generatedLabel(offset));
  for (const [offset, name] of annotations.labels ?? []) if (lengths.has(offset)) labels.set(offset, name);
  const names: Names = { code: (offset) => labels.get(offset), data: (address) => annotations.data?.(address) };

  const rows: SourceRow[] = [];
  const statement = (mnemonic: string, operands: string, offset: number, remark = ''): string =>
    `${`${INDENT}${mnemonic.padEnd(7)} ${operands}`.padEnd(COMMENT_COLUMN - 1)} ; ${hex(offset, 4)} ${remark}`.trimEnd();

  const writeData = (from: number, to: number): void => {
    for (let offset = from; offset < to;) {
      const special = annotations.layout?.(offset, to - offset);
      let length = special?.length ?? 1;
      if (special) {
        rows.push(...special.lines.map((text) => ({ text, offset, length })));
      } else {
        const room = Math.min(BYTES_PER_LINE, to - offset);
        while (length < room && !annotations.layout?.(offset + length, to - offset - length)) length++;
        const bytes = Array.from({ length }, (_, index) => set.hex(read(offset + index), 2));
        rows.push({ text: statement(set.byteDirective, bytes.join(','), offset), offset, length });
      }
      offset += length;
    }
  };

  let written = start;
  for (const offset of [...lengths.keys()].sort((a, b) => a - b)) {
    writeData(written, offset);
    const label = labels.get(offset);
    if (label !== undefined) rows.push({ text: '' }, { text: `${label}:` });
    const { mnemonic, operands, length } = set.disassemble(read, offset, names);
    rows.push({
      text: statement(mnemonic, operands, offset, annotations.remark?.(offset)),
      offset,
      length,
      isCode: true,
    });
    written = offset + length;
  }
  writeData(written, end);
  return rows;
}
