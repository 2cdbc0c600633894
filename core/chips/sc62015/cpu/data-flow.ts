import { MEMORY, type DataFlow, type Move } from '../../../machine/data-flow';
import { decode, type Operand } from './decoder';
import { DECREMENT, INCREMENT, REGISTER_NAMES } from './operands';

/** Each register's bytes, low first. */
const CELLS = new Map<string, readonly string[]>([
  ['A', ['A']],
  ['B', ['B']],
  ['BA', ['A', 'B']],
  ['IL', ['IL']],
  ['I', ['IL', 'IH']],
  ...['X', 'Y', 'U', 'S'].map((name) => [name, [name, `${name}, byte 1`, `${name}, byte 2`]] as const),
]);
const STACK: Operand = { kind: 'absolute', value: 0, size: 3 };

const cellsOf = (operand: Operand | undefined): readonly string[] | undefined =>
  operand?.kind === 'register' ? (CELLS.get(operand.name) ?? []) : undefined;
const computed = (cells: readonly string[] = []): Move[] => cells.map((to) => ({ to, from: undefined }));

function copy(target: Operand, source: Operand): Move[] {
  const [to, from] = [cellsOf(target), cellsOf(source)];
  if (source.kind === 'number') return computed(to);
  if (to) return to.map((cell, byte) => ({ to: cell, from: from ? from.at(byte) : MEMORY }));
  return (from ?? [MEMORY]).map((cell) => ({ to: MEMORY, from: cell }));
}

function movesOf(read: (offset: number) => number, offset: number): Move[] {
  const { form, operands } = decode(read, offset);
  if (!form) return [];
  const { mnemonic } = form;
  const [first, second] = operands;
  let moves: Move[] = [];
  if (mnemonic.startsWith('MV')) moves = copy(first, second);
  else if (mnemonic.startsWith('EX'))
    moves = cellsOf(first) ? [...copy(first, second), ...copy(second, first)] : copy(first, second);
  else if (mnemonic.startsWith('PUSH')) moves = copy(STACK, first);
  else if (mnemonic.startsWith('POP')) moves = copy(first, STACK);
  else if (!/^(CMP|TEST|JP)/.test(mnemonic)) moves = computed(cellsOf(first));

  const stepped = operands.flatMap((operand) =>
    operand.kind === 'pointed' && [INCREMENT, DECREMENT].includes(operand.mode) ? REGISTER_NAMES[operand.code] : [],
  );
  const stack = /^(PUSH|POP)U$/.test(mnemonic) ? ['U'] : /^(PUSHS|POPS|CALL|RET|IR$)/.test(mnemonic) ? ['S'] : [];
  const counter = form.cyclesPerCount > 0 ? ['I'] : [];
  // Writing IL alone clears the byte above it.
  const cleared = moves.some(({ to }) => to === 'IL') && !moves.some(({ to }) => to === 'IH') ? ['IH'] : [];
  return [
    ...moves,
    ...computed([...[...stepped, ...stack, ...counter].flatMap((name) => CELLS.get(name) ?? []), ...cleared]),
  ];
}

export const DATA_FLOW: DataFlow = { registers: [...new Set([...CELLS.values()].flat())], movesOf };
