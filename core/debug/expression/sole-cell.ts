import type { Register } from '../../machine/description';
import type { Location } from '../../machine/location';
import type { Subject } from '../target';
import { parse, type Node } from './parser';

/** It follows a variable that turns out to be in another bank. */
interface Home {
  readonly location: Location;
}

const isInMemory = (register: Register): register is Register & Home => register.location !== undefined;

/** The cell whose content decides an expression, if it has only numbers, constants and one byte's variable or register. */
export function soleCell(text: string, { vocabulary, banks }: Subject, code: Location): Home | undefined {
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
  const [first, ...others] = inputsOf(parse(text).node);
  return others.every((other) => other === first) ? first : undefined;
}
