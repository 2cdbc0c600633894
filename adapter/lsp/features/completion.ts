import { CompletionItemKind, type CompletionItem, type Position } from 'vscode-languageserver';
import type { OperandHelp } from '../../../core/asm/language';
import { directivesOf } from '../../../core/asm/shared/directives';
import { spanOf } from '../../../core/asm/source';
import type { Definition } from '../../../core/asm/symbols';
import { shapeText, takesCells, TYPE_NAMES } from '../../../core/machine/value-types';
import type { Analysis } from '../analysis';
import { commentFor, operandsBefore } from '../line-shape';
import type { View } from '../workspace';
import { formText, valueText } from './hover';
import { pathCompletions } from './include-paths';
import { isLocal, roleOf, type Role } from './outline';

const KINDS: Record<Role, CompletionItemKind> = {
  label: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  macro: CompletionItemKind.Snippet,
  parameter: CompletionItemKind.TypeParameter,
  type: CompletionItemKind.Struct,
  field: CompletionItemKind.Field,
  builtIn: CompletionItemKind.Property,
};

/** The roles that fit each kind of operand, best first. A constant that nothing uses yet may be meant as a variable. */
const FITTING: Record<NonNullable<OperandHelp['symbols']>, readonly Role[]> = {
  code: ['label'],
  data: ['variable', 'constant'],
  value: ['constant', 'label', 'variable'],
};

/** A name with its indexes and fields, then a dot, and the field that is being typed. */
const MEMBER = /([a-z_](?:[\w.$]|\[[^\]]*\])*)\.(\w*)$/i;

export function completionsAt(view: View, position: Position): CompletionItem[] {
  const before = (view.file.lines[position.line] ?? '').slice(0, position.character);
  const { typed, items } = pathCompletions(view, before) ?? wordCompletions(view, position.line + 1, before);
  const range = { start: { line: position.line, character: before.length - typed }, end: position };
  const distinct = new Map(items.toReversed().map((item) => [item.label, item]));
  return [...distinct.values()]
    .reverse()
    .map((item) => ({ ...item, textEdit: { range, newText: item.insertText ?? item.label } }));
}

function wordCompletions(view: View, line: number, before: string): { typed: number; items: CompletionItem[] } {
  const shape = view.analysis.shapeOf(before);
  const { code, end, operation } = shape;
  if (end < before.length || before.split('"').length % 2 === 0) return { typed: 0, items: [] };
  const word = /[\w.$%@]*$/.exec(code.slice(-200))?.[0] ?? '';
  const start = code.length - word.length;
  if (operation === undefined || operation.start >= start)
    return { typed: word.length, items: operationItems(view, word) };
  const path = MEMBER.exec(code.slice(-200));
  const members = path && view.analysis.membersAfter(path[1]);
  if (members) return { typed: path[2].length, items: members.map((each) => definitionItem(view.analysis, each)) };
  const written = code.slice(operation.start, start);
  if (/^\.(?:var|enum|struct)\s+$/i.test(written)) return { typed: 0, items: [] };
  if (/^\.var\s+\S+\s+$/i.test(written)) return { typed: word.length, items: typeItems(view.analysis) };
  if (/\bsizeof\s*\(\s*$/i.test(written))
    return { typed: word.length, items: [...typeItems(view.analysis), ...symbolItems(view, line, ['variable'], '')] };
  return { typed: word.length, items: operandItems(view, line, operation.text, operandsBefore(shape, start)) };
}

function typeItems(analysis: Analysis): CompletionItem[] {
  const { index, language } = analysis.build;
  const builtIn = [...(language.ram.cellBits === 4 ? ['u4', 's4'] : []), ...TYPE_NAMES];
  return [
    ...index.definitions.filter(({ kind }) => kind === 'type').map((each) => definitionItem(analysis, each)),
    ...builtIn.map((label) => ({
      label,
      kind: CompletionItemKind.Keyword,
      detail: takesCells(label) ? `${label}[size]` : undefined,
    })),
  ];
}

function rolesFor({ symbols, takesBuiltIns }: OperandHelp): readonly Role[] {
  const roles = symbols ? FITTING[symbols] : [];
  return takesBuiltIns ? roles.toSpliced(1, 0, 'builtIn') : roles;
}

function operationItems({ analysis, file }: View, typed: string): CompletionItem[] {
  const { language, dialect, index } = analysis.build;
  // In the case that is being typed, or else the one that the file uses.
  const sample = /[a-z]/i.test(typed)
    ? typed
    : file.lines.map((line) => /^\s+([a-z]+)\s/i.exec(line)?.[1]).find(Boolean);
  const cased = (name: string): string =>
    sample && sample === sample.toUpperCase() ? name.toUpperCase() : name.toLowerCase();
  return [
    ...language.instructionSet.forms.map((form) => ({
      label: cased(form.mnemonic),
      kind: CompletionItemKind.Keyword,
      detail: formText(form),
      documentation: form.effect,
    })),
    ...directivesOf(dialect).map(({ name, usage, summary }) => ({
      label: cased(name),
      kind: CompletionItemKind.Module,
      detail: `${name} ${usage}`,
      documentation: summary,
    })),
    ...index.definitions.filter(({ kind }) => kind === 'macro').map((macro) => definitionItem(analysis, macro)),
  ];
}

/** `operands` are those before the word being typed; the last is the part of its own operand before it. */
function operandItems(view: View, line: number, operation: string, operands: readonly string[]): CompletionItem[] {
  const { language } = view.analysis.build;
  const earlier = operands.slice(0, -1).map((operand) => operand.trim());
  const begun = operands[operands.length - 1].trim();
  const forms = view.analysis.formsOf(operation);
  if (forms.length === 0) {
    const functions = ['defined', 'sizeof'].map((label) => ({ label, kind: CompletionItemKind.Keyword }));
    return [...symbolItems(view, line, [...FITTING.value, 'builtIn', 'type'], ''), ...functions];
  }
  const possible = forms
    .filter((form) => form.operands.length > earlier.length)
    .map((form) => form.operands.map((each) => language.operandHelp(each, form.mnemonic)));
  const fitting = possible.filter((helps) =>
    earlier.every((text, index) =>
      fits(
        helps[index],
        text,
        possible.map((other) => other[index]),
      ),
    ),
  );
  const helps = [
    ...new Map(
      (fitting.length > 0 ? fitting : possible).map((each) => [
        JSON.stringify(each[earlier.length]),
        each[earlier.length],
      ]),
    ).values(),
  ];
  const prefixed = helps.filter(({ prefix }) => prefix && begun.startsWith(prefix));
  if (begun !== '') {
    const roles = (prefixed.length > 0 ? prefixed : helps).flatMap(rolesFor);
    return symbolItems(view, line, /[-+*/|&^<>]/.test(begun) ? [...roles, 'constant'] : roles, '');
  }
  return [
    ...helps.flatMap(({ words = [] }) =>
      words.map((label) => ({ label, kind: CompletionItemKind.Keyword, sortText: `0${label}` })),
    ),
    ...(helps.some(({ symbols, prefix }) => symbols === 'value' && !prefix)
      ? bitItems(view.analysis, earlier.at(-1) ?? '')
      : []),
    ...helps.flatMap((help) => symbolItems(view, line, rolesFor(help), help.prefix ?? '')),
  ];
}

/** Whether an operand as written can be of this kind, given the other kinds that can stand there. */
function fits(help: OperandHelp, text: string, rivals: readonly OperandHelp[]): boolean {
  const isMarked = ({ words = [], prefix }: OperandHelp): boolean =>
    words.some((word) => word.toLowerCase() === text.toLowerCase()) || (!!prefix && text.startsWith(prefix));
  return isMarked(help) || (help.symbols !== undefined && !help.prefix && !rivals.some(isMarked));
}

/** After a register, its bits by name. */
function bitItems(analysis: Analysis, operand: string): CompletionItem[] {
  const fields = analysis.registerNamed(operand)?.fields ?? [];
  return fields
    .filter(({ width = 1 }) => width === 1)
    .map(({ name, bit, summary }) => ({
      label: `${bit} ${name}`,
      insertText: `${bit}`,
      kind: CompletionItemKind.EnumMember,
      detail: summary,
      sortText: `0${bit}`,
    }));
}

function symbolItems(view: View, line: number, roles: readonly Role[], prefix: string): CompletionItem[] {
  const { analysis } = view;
  const { index, language } = analysis.build;
  const isVisible = scopeAt(view, line);
  const defined = index.definitions.filter((each) => roles.includes(roleOf(each)) && isVisible(each));
  const given = [
    ...(roles.includes('builtIn') ? language.builtIns : []),
    ...(roles.includes('constant') ? index.defines : []),
  ];
  const builtIns = given.filter(({ name }) => !analysis.named(name));
  const ranked = (item: CompletionItem, role: Role): CompletionItem => ({
    ...item,
    label: prefix + item.label,
    filterText: item.label,
    sortText: `${roles.indexOf(role) + (prefix ? 5 : 1)}${item.label}`,
  });
  return [
    ...defined.map((each) => ranked(definitionItem(analysis, each), roleOf(each))),
    ...builtIns.map(({ name, value, summary }) =>
      ranked(
        { label: name, kind: KINDS.builtIn, detail: valueText(analysis, value), documentation: summary },
        'builtIn',
      ),
    ),
  ];
}

function definitionItem(analysis: Analysis, definition: Definition): CompletionItem {
  const { token, value } = definition;
  const { file, line } = spanOf(token);
  return {
    label: token.text,
    kind: KINDS[roleOf(definition)],
    detail:
      definition.shape && definition.kind !== 'type'
        ? shapeText(definition.shape)
        : value === undefined || definition.kind === 'macro'
          ? definition.kind
          : valueText(analysis, value),
    documentation: commentFor(analysis.build.sources.read(file).lines, line - 1) || undefined,
  };
}

/** A local name is visible if it shares the scope of the label above, or has that label as its scope. */
function scopeAt({ analysis, file }: View, line: number): (definition: Definition) => boolean {
  const scopeOf = ({ name, token }: Definition): string => name.slice(0, -token.text.length).replace(/[.!]$/, '');
  const isWritten = ({ token }: Definition): boolean => token.line.origin?.expansion === undefined;
  const above = analysis.build.index.definitions.findLast(
    (each) =>
      each.kind === 'label' && isWritten(each) && each.token.line.file === file && each.token.line.number <= line,
  );
  const scopes = above ? [above.name, scopeOf(above)] : [];
  return (each) => !isLocal(each) || (isWritten(each) && scopes.includes(scopeOf(each)));
}
