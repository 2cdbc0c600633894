import type { MachineDefinition } from './definition';
import { machines as em73880 } from './em73880';
import { machines as sc62015 } from './sc62015';
import { machines as sm5m2 } from './sm5m2';
import { machines as vms } from './vms';

/** The first is the default. Where two share a language, a source goes to the earlier. */
export const MACHINES: readonly MachineDefinition[] = [...vms, ...sc62015, ...em73880, ...sm5m2];
