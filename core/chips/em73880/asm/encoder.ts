import type { Assembly } from '../../../asm/assembly';
import type { Expression } from '../../../asm/expression';
import { fail, textOf, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { hexText } from '../cpu/disassembler';
import { FORMS, PC_MASK, type Field, type Form } from '../cpu/table';
import { isLcdAddress, RAM, RAM_SIZE, ROM } from '../spaces';
import { targetField } from './targets';

const FORMS_BY_MNEMONIC = new Map(FORMS.map((form) => [form.mnemonic, form]));

/** What to do when an address is out of an instruction's reach. */
const BEYOND_ZERO_PAGE: Readonly<Partial<Record<string, string>>> = {
  STD: 'LDIA and STA',
  ADD: 'ADDM through HL',
  CMP: 'LDIA and CMPA',
  SET: 'SEM through HL',
  CLR: 'CLM through HL',
};

export function encodeInstruction(assembly: Assembly, mnemonic: Token, scanner: Scanner): void {
  const form = FORMS_BY_MNEMONIC.get(mnemonic.text.toUpperCase()) ?? assembly.unknownOperation(mnemonic);
  if (assembly.section.kind.space !== ROM) fail(mnemonic, "code can run only from ROM; write 'section rom' first");
  const next = (assembly.address + form.length) & PC_MASK;
  let operands: Expression[] | undefined = undefined;
  // The room is taken first, so that a faulty operand does not move every later label and cause errors there.
  assembly.emit(mnemonic, 'code', form.length, () => {
    let word = form.code;
    operands?.forEach((operand, index) => {
      const field = form.fields[index];
      const role = field.operand === 'b' ? 'bit' : field.operand === 'p' ? 'port' : undefined;
      if (role)
        assembly.uses.numbers.push({ role, expression: operand, before: role === 'bit' ? operands?.[0] : undefined });
      if (field.operand === 'y' && form.fields[0].operand === '#k' && operands)
        assembly.uses.stores.set(operand, operands[0]);
      if (field.operand === 'a') assembly.uses.code.push(operand);
      word |= (fieldValue(assembly, form, field, operand, next) << field.shift) & field.mask;
    });
    return [word >> 16, word >> 8, word].slice(-form.length);
  });
  operands = readOperands(assembly, form, scanner);
  if (form.mnemonic === 'TGS') {
    assembly.report.warn(mnemonic, 'TGS tests GF, a flag that the EM73880 lacks; it runs as NOP here');
  }
}

function readOperands(assembly: Assembly, { mnemonic, fields }: Form, scanner: Scanner): Expression[] {
  const misfit = (problem: string): never => {
    const { line, start } = scanner;
    const usage = `${mnemonic} ${fields.map(({ operand }) => operand).join(',')}`.trim();
    fail({ line, start, end: start + 1 }, `${problem}; the form is '${usage}'`);
  };
  const operands = fields.map(({ operand }, index) => {
    if (scanner.isAtEnd) misfit('an operand is missing');
    if (index > 0) scanner.expect(',');
    const isImmediate = scanner.peek() === '#';
    if (isImmediate !== (operand === '#k')) misfit(isImmediate ? "this operand takes no '#'" : "a value needs '#'");
    scanner.accept('#');
    return assembly.expression(scanner);
  });
  if (fields.length === 0 ? !scanner.isAtEnd : scanner.peek() === ',') misfit('there are too many operands');
  return operands;
}

function fieldValue(assembly: Assembly, form: Form, field: Field, operand: Expression, next: number): number {
  switch (field.operand) {
    case '#k':
      return assembly.ranged(operand, -8, 15, 'a 4-bit value');
    case 'b':
      return assembly.ranged(operand, 0, 3, 'a bit number');
    case 'r':
      // Negative values let `~TRGA` name the latches to keep.
      return assembly.ranged(operand, -64, 63, 'a mask of the six interrupt latches');
    case 'p':
      return portNumber(assembly, form, field, operand);
    case 'x':
    case 'y':
      return dataAddress(assembly, form, field, operand);
    case 'a':
      return targetField(form.mnemonic, operand, assembly.value(operand), next);
  }
}

function portNumber(assembly: Assembly, { mnemonic }: Form, { mask }: Field, operand: Expression): number {
  const port = assembly.ranged(operand, 0, 31, 'a port number');
  if (port > mask) fail(operand, `${mnemonic} reaches only P0 to P15; P${port} is write-only, through OUTA or OUTM`);
  return port;
}

function dataAddress(assembly: Assembly, { mnemonic }: Form, field: Field, operand: Expression): number {
  const address = assembly.ranged(operand, 0, 0xff, 'a RAM address');
  const where = operand.kind === 'number' ? textOf(operand) : `'${textOf(operand)}', at ${hexText(address)},`;
  const warn = (message: string): void => assembly.report.warn(operand, message);
  const isPair = mnemonic.endsWith('HL');
  if (field.operand === 'y' && address > 15) {
    const instead = BEYOND_ZERO_PAGE[mnemonic] ?? 'TFM through HL';
    fail(operand, `${mnemonic} reaches only the zero page, 00H to 0FH, and ${where} is beyond it; use ${instead}`);
  }
  if (isPair && address % 4 !== 0) fail(operand, `${mnemonic} needs a multiple of 4, and ${where} is not one`);
  if (isPair && isLcdAddress(address)) warn(`${mnemonic} does not work on display RAM, 20H to 3FH`);
  if (address >= RAM_SIZE && mnemonic !== 'LDA' && mnemonic !== 'STA') {
    warn(`RAM ends at 0F3H, and only LDA and STA can reach the registers above it`);
  }
  assembly.usedAsMemory(operand, isPair ? 2 : 1, RAM);
  return address;
}
