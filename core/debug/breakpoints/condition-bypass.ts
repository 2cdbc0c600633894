import type { Register } from '../../machine/description';
import type { Location } from '../../machine/location';
import { ENDLESS, type TrapBypass } from '../../machine/probe';
import { compileNode } from '../expression/compile';
import type { Node } from '../expression/parser';
import type { Debuggee } from '../target';

/** Where a variable or a register is. A variable's `location` changes if it turns out to be in another bank. */
interface Home {
  readonly location: Location;
}

/** Gives a bypass if the condition is false now. It also covers the cells' values at which it was false before. */
export type ConditionBypass = () => TrapBypass | undefined;

/** For a condition that one or two cells decide, or that starts with such a one and `&&`. */
export function conditionBypassOf(node: Node, debuggee: Debuggee, code: Location): ConditionBypass | undefined {
  const homes = decidingCells(node, debuggee, code);
  // A first part that is false covers more arrivals than the whole does.
  const first =
    node.kind === 'binary' && node.operator === '&&' ? conditionBypassOf(node.left, debuggee, code) : undefined;
  if (!homes) return first;
  const { machine } = debuggee;
  const { value } = compileNode(node, debuggee, code);
  const values = new Uint8Array(0x100 ** homes.length);
  return () => {
    const early = homes.length > 1 ? first?.() : undefined;
    if (early || value() !== 0) return early;
    const [low, high] = [homes[0].location, homes.at(1)?.location];
    values[machine.peek(low) | (high === undefined ? 0 : machine.peek(high) << 8)] = 1;
    return { low, high, values, times: ENDLESS };
  };
}

const isInMemory = (register: Register): register is Register & Home => register.location !== undefined;

/** The cells that decide an expression, if it has only numbers, constants and one or two byte variables or registers. */
function decidingCells(whole: Node, { vocabulary, banks }: Debuggee, code: Location): Home[] | undefined {
  /** Undefined stands for anything else. */
  const inputsOf = (node: Node): (Home | undefined)[] => {
    switch (node.kind) {
      case 'number':
        return [];
      case 'unary':
        return node.operator === '&' || node.operator === '#' ? [undefined] : inputsOf(node.operand);
      case 'binary':
        return [node.left, node.right].flatMap(inputsOf);
      case 'name': {
        const meaning = vocabulary.find(node.name, code);
        if (meaning?.kind === 'constant') return [];
        if (meaning?.kind === 'variable') return [meaning.type ? undefined : banks.homeOf(meaning)];
        return [meaning?.kind === 'register' && isInMemory(meaning.register) ? meaning.register : undefined];
      }
      default:
        return [undefined];
    }
  };
  const homes = [...new Set(inputsOf(whole))];
  return homes.length > 0 && homes.length <= 2 && homes.every((home) => home !== undefined) ? homes : undefined;
}
