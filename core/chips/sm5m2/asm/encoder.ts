// Instructions to bytes, with an explanation for each way that 64-step pages can trip a program up.
import type { Assembly } from '../../../asm/assembly';
import type { Encoder } from '../../../asm/classic';
import type { Statement } from '../../../asm/classic-directives';
import type { Expression } from '../../../asm/expression';
import { fail, textOf, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { suffixHex } from '../cpu/disassembler';
import { lengthOf, TABLE, type Row } from '../cpu/table';
import { isRam } from '../devices/ram';
import { PAGE_SIZE, pageOf, RAM, ROM, ROM_SIZE, SPACES, stepOf, TRS_PAGE } from '../spaces';

interface Placed {
  readonly at: Token;
  readonly row: Row;
}

const ROWS = Object.fromEntries(TABLE.map((row) => [row.mnemonic, row]));

export class Sm5m2Encoder implements Encoder {
  /** The source has said that running from step 3F to step 00 is meant. */
  allowsWrap = false;
  /** Instructions by the address just after them. */
  private readonly endingAt = new Map<number, Placed>();
  private readonly targets: Expression[] = [];
  private returnsSkipping = false;
  private readonly starts = new Set<number>();

  constructor(private readonly assembly: Assembly) {}

  instruction(mnemonic: Token, scanner: Scanner): void {
    const row = ROWS[mnemonic.text.toUpperCase()];
    // LDA and the exchanges mostly leave BM alone, so their 0 may be left out.
    const isOptional = row.operand === 'm' || row.secondByte === 'any';
    const hasOperand = isOptional ? !scanner.isAtEnd : row.operand !== undefined;
    if (!hasOperand && !scanner.isAtEnd) {
      const hint = row.uses === 'port' ? '; LBLX selects the port' : row.uses ? '; B addresses the RAM' : '';
      fail(mnemonic, `${row.mnemonic} takes no operand${hint}`);
    }
    const operand = hasOperand ? this.assembly.expression(scanner) : undefined;
    const { address } = this.assembly;
    if (operand && (row.flow === 'jump' || row.flow === 'call')) this.targets.push(operand);
    this.returnsSkipping ||= row === ROWS.RTNS;
    this.place(mnemonic, row, () => this.encode(row, operand, address));
  }

  /** LB: LBMX and LBLX for one RAM address. */
  loadB(at: Token, operand: Expression): void {
    const { assembly } = this;
    const before = this.endingAt.get(assembly.address)?.row;
    if (before?.flow === 'test') {
      assembly.report.warn(
        at,
        `${before.mnemonic} can skip only the first of the two instructions that '${at.text}' makes`,
      );
    }
    this.place(at, ROWS.LBMX, () => {
      const address = assembly.ranged(operand, 0, 0xff, 'a RAM address');
      if (!isRam(address)) assembly.report.warn(operand, `there is no RAM at ${suffixHex(address)}`);
      assembly.usedAsMemory(operand, 1, RAM);
      return [ROWS.LBMX.code + (address >> 4)];
    });
    this.place(at, ROWS.LBLX, () => [ROWS.LBLX.code + (assembly.value(operand) & 15)]);
  }

  finish(): void {
    if (this.allowsWrap) return;
    for (let end = PAGE_SIZE; end <= ROM_SIZE; end += PAGE_SIZE) {
      const last = this.endingAt.get(end);
      if (!last || this.endsInPadding(end)) continue;
      const before = this.endingAt.get(end - lengthOf(last.row));
      const culprit = last.row.flow !== 'jump' ? last : before?.row.flow === 'test' ? before : undefined;
      if (!culprit) continue;
      const what = culprit === last ? 'the code runs' : `when ${culprit.row.mnemonic} skips, the code runs`;
      const message = `${what} off the end of page ${pageText(end - 1)}, and back to that page's step 0; go on to the next page with TL`;
      this.assembly.report.add(this.starts.has(end) ? 'error' : 'warning', culprit.at, message);
    }
  }

  /** Whether the page ends in NOPs that follow a jump, and that no jump or skip reaches. */
  private endsInPadding(end: number): boolean {
    let start = end;
    while (start > end - PAGE_SIZE && this.endingAt.get(start)?.row === ROWS.NOP) start--;
    const jump = this.endingAt.get(start)?.row;
    if (start === end || start === end - PAGE_SIZE || jump?.flow !== 'jump') return false;
    const before = this.endingAt.get(start - lengthOf(jump))?.row.flow;
    if (before === 'test' || (before === 'call' && this.returnsSkipping)) return false;
    const targets = this.targets.map((target) => this.assembly.valueNow(target, -1));
    return !targets.some((target) => target >= start && target < end);
  }

  private place(at: Token, row: Row, encode: () => number[]): void {
    const { assembly } = this;
    const { address } = assembly;
    const length = lengthOf(row);
    expectSection({ assembly, operation: at }, ROM);
    assembly.emit(at, 'code', length, encode);
    this.starts.add(address);
    this.endingAt.set(address + length, { at, row });
    if (stepOf(address) + length > PAGE_SIZE) {
      fail(
        at,
        `${row.mnemonic} takes two bytes, and page ${pageText(address)} has only one step left; leave the page sooner`,
      );
    }
  }

  private encode(row: Row, operand: Expression | undefined, address: number): number[] {
    const { assembly } = this;
    const { code, secondByte } = row;
    if (!operand) return secondByte === undefined ? [code] : [code, secondByte === 'any' ? 0 : secondByte];
    switch (row.operand) {
      case 'x':
        return [code + this.nibble(row, operand)];
      case 'i':
        assembly.uses.numbers.push({ role: 'bit', expression: operand });
        return [code + assembly.ranged(operand, 0, 3, 'a bit number')];
      case 'm':
        return [code + assembly.ranged(operand, 0, 3, 'the mask for BM')];
      case 'near':
        return [code + this.step(operand, address)];
      case 'entry':
        return [code + this.entry(operand)];
      case 'far': {
        const target = this.target(operand);
        return [code + (target >> 8), target & 0xff];
      }
      default:
        return [code, assembly.ranged(operand, 0, 0xff, "PAT's dummy byte")];
    }
  }

  /** Given a variable, LBMX and LBLX each take their half of its address. */
  private nibble(row: Row, operand: Expression): number {
    const { assembly } = this;
    if ((row === ROWS.LBMX || row === ROWS.LBLX) && isVariable(operand)) {
      return (assembly.ranged(operand, 0, 0xff, 'a RAM address') >> (row === ROWS.LBMX ? 4 : 0)) & 15;
    }
    return assembly.ranged(operand, -8, 15, 'a nibble') & 15;
  }

  private target(operand: Expression): number {
    const target = this.assembly.value(operand);
    this.assembly.uses.code.push(operand);
    if (target >= 0 && target < ROM_SIZE) return target;
    fail(operand, `'${textOf(operand)}' is outside the program ROM, which ends at ${suffixHex(ROM_SIZE - 1)}`);
  }

  private step(operand: Expression, address: number): number {
    const target = this.target(operand);
    if (pageOf(target) === pageOf(address)) return stepOf(target);
    const where = `'${textOf(operand)}' is on page ${pageText(target)}`;
    fail(operand, `TR cannot leave its page, ${pageText(address)}, and ${where}; use TL`);
  }

  private entry(operand: Expression): number {
    const target = this.target(operand);
    if (pageOf(target) === pageOf(TRS_PAGE) && target % 2 === 0) return stepOf(target) / 2;
    const where = `'${textOf(operand)}' is at step ${suffixHex(stepOf(target))} of page ${pageText(target)}`;
    fail(operand, `TRS reaches only the even steps of page 01H, and ${where}; move it there, or use CALL`);
  }
}

export function expectSection({ assembly, operation }: Pick<Statement, 'assembly' | 'operation'>, space: number): void {
  if (assembly.section.kind.space === space) return;
  const { title, name } = SPACES[space];
  fail(operation, `'${operation.text}' belongs in the ${title}; put 'section ${name}' before it`);
}

function pageText(address: number): string {
  return suffixHex(pageOf(address));
}

/** A name from the ram section, perhaps with an offset. */
function isVariable(expression: Expression): boolean {
  if (expression.kind === 'chain') {
    const { first, links } = expression;
    return isVariable(first) && links.every(({ symbol, operand }) => '+-'.includes(symbol) && !isVariable(operand));
  }
  const target = expression.kind === 'symbol' ? expression.reference.target : undefined;
  return target !== undefined && 'kind' in target && target.kind === 'variable';
}
