import type { Register } from '../../machine/description';
import type { Location } from '../../machine/location';
import { ENDLESS, type TrapBypass } from '../../machine/probe';
import { compileNode } from '../expression/compile';
import type { Node } from '../expression/parser';
import type { Debuggee } from '../target';

/** It follows a variable that turns out to be in another bank. */
interface Home {
  readonly location: Location;
}

/** Gives a bypass if the condition is false now, and will be for as long as one cell has such a value. */
export type ConditionBypass = () => TrapBypass | undefined;

/** For a condition that one cell decides, or that starts with such a one and `&&`. */
export function conditionBypassOf(node: Node, debuggee: Debuggee, code: Location): ConditionBypass | undefined {
  const home = soleCell(node, debuggee, code);
  if (!home)
    return node.kind === 'binary' && node.operator === '&&' ? conditionBypassOf(node.left, debuggee, code) : undefined;
  const { value } = compileNode(node, debuggee, code);
  const values = new Uint8Array(0x100);
  return () => {
    if (value() !== 0) return undefined;
    values[debuggee.machine.peek(home.location)] = 1;
    return { cell: home.location, values, times: ENDLESS };
  };
}

const isInMemory = (register: Register): register is Register & Home => register.location !== undefined;

/** The cell whose content decides an expression, if it has only numbers, constants and one byte's variable or register. */
function soleCell(whole: Node, { vocabulary, banks }: Debuggee, code: Location): Home | undefined {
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
  const [first, ...others] = inputsOf(whole);
  return others.every((other) => other === first) ? first : undefined;
}
