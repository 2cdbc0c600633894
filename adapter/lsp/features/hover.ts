import type { Hover, MarkupContent, MarkupKind, Position } from 'vscode-languageserver';
import { StatementError } from '../../../core/asm/diagnostics';
import type { Macro } from '../../../core/asm/macros';
import { Scanner } from '../../../core/asm/scanner';
import { directivesOf } from '../../../core/asm/shared/directives';
import { spanOf } from '../../../core/asm/source';
import type { BuiltIn, Definition } from '../../../core/asm/symbols';
import { addressText, type Register } from '../../../core/machine/description';
import { hex, plural } from '../../../core/machine/format';
import type { InstructionForm } from '../../../core/machine/instruction-set';
import { cellName, cellsOfShape, shapeText, type Shape } from '../../../core/machine/value-types';
import { isDefinition, operationKey, type Analysis } from '../analysis';
import { commentFor, operandsBefore, wordAt, type LineShape, type Word } from '../line-shape';
import { rangeOf, type View } from '../workspace';
import { lineCosts } from './costs';
import { occurrenceAt } from './navigation';
import { pictureAt } from './pictures';
import { roleOf } from './outline';

type Help = Hover & { contents: MarkupContent };

const MAX_FORMS = 24;
const MAX_BYTES = 12;
const FUNCTIONS = new Map([
  ['defined', '`defined(name)` is 1 if the name is defined above or by `-D`, and else 0'],
  ['sizeof', '`sizeof(name)` is the size of a type, a field or a variable'],
]);

/** Text that Markdown can only show: no link, image or HTML survives. */
export function plain(text: string): string {
  return text.replace(/[!#$&(-+.:<>@[-`{-~]|^[-=]/gm, '\\$&').replaceAll('\n', '  \n');
}

/** For names and operands, which cannot hold a backquote. */
const code = (text: string): string => `\`${text.replace(/[`\n]/g, ' ')}\``;

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Undoes the three functions above. */
function withoutMarkdown(text: string): string {
  return text
    .replace(/^(\| --- )+\|\n/gm, '')
    .replace(/^\| | \|$| +$/gm, '')
    .replace(/\\(.)|`([^`]*)`/g, '$1$2');
}

export function hoverAt(view: View, position: Position, kind: MarkupKind): Hover | undefined {
  const picture = pictureAt(view, position, kind);
  if (picture?.span) {
    const { start, length } = picture.span;
    return {
      contents: { kind, value: picture.text },
      range: rangeOf({ line: position.line + 1, column: start + 1, length }),
    };
  }
  const help = helpAt(view, position, kind);
  if (!picture) return help;
  const value = [picture.text, help?.contents.value].filter(Boolean).join('\n\n');
  return { ...help, contents: { kind, value } };
}

function helpAt(view: View, position: Position, kind: MarkupKind): Help | undefined {
  const { analysis, file } = view;
  const hover = (parts: readonly string[], line: number, column: number, length: number): Help | undefined => {
    const markdown = parts.filter(Boolean).join('\n\n');
    const value = kind === 'markdown' ? markdown : withoutMarkdown(markdown);
    return value === '' ? undefined : { contents: { kind, value }, range: rangeOf({ line, column, length }) };
  };
  const here = occurrenceAt(view, position);
  if (here) {
    const isCall = isDefinition(here.target) && here.target.kind === 'macro' && !here.isDefinition;
    return hover(
      [...symbolHelp(analysis, here.target), isCall ? costText(view, here.line) : ''],
      here.line,
      here.column,
      here.length,
    );
  }
  const shape = analysis.shapeOf(file.lines[position.line] ?? '');
  const word = wordAt(shape.code, position.character);
  if (!word) return undefined;
  const line = position.line + 1;
  const parts =
    word.start === shape.operation?.start ? operationHelp(view, word, line) : operandHelp(view, shape, word);
  return hover(parts, line, word.start + 1, word.text.length);
}

export function formText({ mnemonic, operands }: InstructionForm): string {
  return `${mnemonic} ${operands.join(',')}`.trim();
}

function operationHelp(view: View, { text }: Word, line: number): string[] {
  const { dialect } = view.analysis.build;
  const forms = view.analysis.formsOf(text);
  if (forms.length === 0) {
    const directive =
      directivesOf(dialect).find(({ name }) => name.toLowerCase() === text.toLowerCase()) ??
      dialect.directives.find(({ name }) => operationKey(name) === operationKey(text));
    return directive
      ? [code(`${directive.name} ${directive.usage}`.trim()), plain(directive.summary), costText(view, line)]
      : [];
  }
  const rows = forms
    .slice(0, MAX_FORMS)
    .map((form) => [code(formText(form)), ...[form.effect, form.flags || 'none', form.bytes, form.cycles].map(plain)]);
  const more = forms.length > MAX_FORMS ? `And ${plural(forms.length - MAX_FORMS, 'more form')}.` : '';
  return [costText(view, line), table(['Form', 'Effect', 'Flags', 'Bytes', 'Cycles'], rows), more];
}

function costText(view: View, line: number): string {
  const cost = lineCosts(view, line, line).get(line);
  if (!cost) return '';
  const bytes = cost.bytes.slice(0, MAX_BYTES).map((byte) => hex(byte));
  const shown = code(bytes.join(' ') + (cost.bytes.length > MAX_BYTES ? ' …' : ''));
  return `This line: ${shown}, ${plural(cost.bytes.length, 'byte')}, ${plural(cost.cycles, 'cycle')}`;
}

function operandHelp(view: View, shape: LineShape, word: Word): string[] {
  const { analysis } = view;
  const register = analysis.registerNamed(word.text);
  if (register) return registerHelp(analysis, register);
  const about = FUNCTIONS.get(word.text.replace(/^!/, '').toLowerCase());
  if (about) return [about];
  const value = numberIn(view, word.text);
  if (value === undefined) return [];
  const number = code(`${valueText(analysis, value)}, ${value.toString(2).padStart(8, '0')} in binary`);
  return [number, ...numberHelp(analysis, shape.operation?.text ?? '', operandsBefore(shape, word.start), value)];
}

/** `before` is the operands up to a number, which may be a register's address, or a bit of the register before it. */
function numberHelp(analysis: Analysis, operation: string, before: readonly string[], value: number): string[] {
  const { language } = analysis.build;
  const helps = analysis
    .formsOf(operation)
    .filter(({ operands }) => operands.length >= before.length)
    .map(({ mnemonic, operands }) => language.operandHelp(operands[before.length - 1], mnemonic))
    .filter(({ prefix = '' }) => prefix === before.at(-1)?.trim());
  if (helps.some(({ takesBuiltIns }) => takesBuiltIns)) {
    const builtIn = language.builtIns.find((each) => each.value === value);
    return builtIn ? symbolHelp(analysis, builtIn) : [];
  }
  const register =
    helps.some(({ symbols }) => symbols === 'value') && analysis.registerNamed(before.at(-2)?.trim() ?? '');
  const field = register && register.fields?.find(({ bit, width = 1 }) => value >= bit && value < bit + width);
  return register && field ? [`${code(`${register.name}.${field.name}`)}: ${plain(field.summary)}`] : [];
}

function numberIn({ analysis, file }: View, text: string): number | undefined {
  const scanner = new Scanner({ text, file, number: 1, origin: undefined });
  try {
    const value = analysis.build.dialect.syntax.literal(scanner);
    return scanner.isAtEnd ? value : undefined;
  } catch (error) {
    if (error instanceof StatementError) return undefined;
    throw error;
  }
}

export function valueText({ build }: Analysis, value: number): string {
  return value < 0 ? String(value) : `${build.language.instructionSet.hex(value, value > 0xff ? 4 : 2)} (${value})`;
}

function symbolHelp(analysis: Analysis, target: Definition | BuiltIn): string[] {
  const builtIn = analysis.build.language.builtIns.find(({ name }) => name.toLowerCase() === target.name.toLowerCase());
  if (builtIn && builtIn.value === target.value) {
    const register = analysis.registerNamed(builtIn.name);
    if (register) return registerHelp(analysis, register);
  }
  if (!isDefinition(target))
    return [code(`${target.name} = ${valueText(analysis, target.value)}`), plain(target.summary)];
  if (target.kind === 'parameter') return [`parameter ${code(target.token.text)}`];
  const { file, line } = spanOf(target.token);
  const comment = commentFor(analysis.build.sources.read(file).lines, line - 1);
  const { name, value, shape } = target;
  if (shape) return declarationHelp(analysis, target, shape, comment);
  const parameters = target.kind === 'macro' ? ((target as Macro).parameters?.join(', ') ?? '') : '';
  const heading =
    value === undefined || target.kind === 'macro'
      ? `${name} ${parameters}`.trim()
      : `${name} = ${valueText(analysis, value)}`;
  return [`${roleOf(target)} ${code(heading)}`, plain(comment)];
}

/** For a type, a field, or a variable of `.var`. */
function declarationHelp(
  analysis: Analysis,
  { kind, name, value = 0 }: Definition,
  shape: Shape,
  comment: string,
): string[] {
  const { fields, members, cellBits } = shape.type;
  const size = plural(cellsOfShape(shape), cellName(cellBits));
  const where = kind === 'field' ? `offset ${value}` : code(valueText(analysis, value));
  const heading =
    kind === 'type'
      ? `${fields ? 'struct' : 'enum'} ${code(name)}, ${size}`
      : `${kind} ${code(`${name} ${shapeText(shape)}`)}, ${size} at ${where}`;
  const rows =
    fields?.map((field) => [`${field.offset}`, code(field.name), code(shapeText(field))]) ??
    members?.map((member) => [`${member.value}`, code(member.name)]);
  const parts = rows && table(fields ? ['Offset', 'Field', 'Type'] : ['Value', 'Name'], rows.slice(0, MAX_FORMS));
  return [heading, plain(comment), parts ?? ''];
}

function registerHelp(analysis: Analysis, { name, summary, location, access, bits, fields = [] }: Register): string[] {
  const { description } = analysis.definition;
  const digits = location === undefined ? undefined : addressText(description, location);
  const where = digits && `at ${code(analysis.build.language.instructionSet.hex(parseInt(digits, 16), digits.length))}`;
  const rows = fields.map(({ name: field, summary: about, bit, width = 1, meanings = [] }) => {
    const values = meanings.flatMap((meaning, value) => (meaning ? [`${value}: ${meaning}`] : [])).join('; ');
    return [
      width > 1 ? `${bit + width - 1}–${bit}` : `${bit}`,
      code(field),
      plain(values ? `${about} (${values})` : about),
    ];
  });
  return [
    `register ${code(name)}${[where, plural(bits, 'bit'), access]
      .filter(Boolean)
      .map((part) => `, ${part}`)
      .join('')}`,
    plain(summary),
    rows.length > 0 ? table(['Bit', 'Name', 'Meaning'], rows) : '',
  ];
}
