import type { MachineDefinition } from '../definition';

export const machines: readonly MachineDefinition[] = [];
