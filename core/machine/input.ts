import type { Location } from './location';
import type { Machine } from './machine';

/** Anything that reaches a machine from outside. Plain JSON: recordings are lists of these. */
export type Input =
  | { kind: 'button'; name: string; down: boolean }
  | { kind: 'switch'; name: string; on: boolean }
  | { kind: 'reset' }
  | { kind: 'text'; text: string }
  | { kind: 'message'; bytes: number[] }
  | { kind: 'call'; location: Location }
  | { kind: 'register'; name: string; value: number }
  /** A lasting write has been acknowledged to a port's client, so no change of the past undoes it. */
  | { kind: 'memory'; location: Location; values: number[]; isLasting?: boolean };

export interface TimedInput {
  /** It is applied between steps, as soon as the rig's moment has reached this. */
  readonly moment: number;
  readonly unit: number;
  readonly input: Input;
}

export function applyInput(machine: Machine, input: Input): void {
  switch (input.kind) {
    case 'button':
      return machine.setButton(input.name, input.down);
    case 'switch':
      return machine.setSwitch(input.name, input.on);
    case 'reset':
      return machine.reset();
    case 'text':
      return machine.receive?.(input.text);
    case 'message':
      return machine.takeMessage?.(input.bytes);
    case 'call':
      return machine.call(input.location);
    case 'register':
      return machine.writeRegister(input.name, input.value);
    case 'memory':
      return input.values.forEach((value, index) => machine.poke(input.location + index, value));
  }
}
