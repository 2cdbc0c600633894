import type { MachineDescription } from '../../machine/description';
import { InputError } from '../../machine/errors';

export type FilterId = 'transitions' | 'interrupts' | 'flash' | 'cautions' | 'late-frames';

export interface FilterKind {
  readonly id: FilterId;
  readonly label: string;
  readonly summary: string;
  /** For a filter that can be narrowed by a list of names: what those are, and the ones that a machine has. */
  readonly narrowing?: { readonly what: string; names(description: MachineDescription): string[] };
}

/** One list serves all machines, since clients ask for it before they say which one. */
export const FILTER_KINDS: readonly FilterKind[] = [
  { id: 'transitions', label: 'BIOS transitions', summary: 'Stop when control passes into the BIOS or back.' },
  {
    id: 'interrupts',
    label: 'Interrupts',
    summary: 'Stop at the vector when an interrupt is taken.',
    narrowing: { what: 'interrupt sources', names: ({ interrupts }) => interrupts.map(({ name }) => name) },
  },
  { id: 'flash', label: 'Flash writes', summary: 'Stop when flash memory has been written.' },
  {
    id: 'cautions',
    label: 'Cautions',
    summary: "Stop when the program breaks one of the hardware's rules.",
    narrowing: { what: 'caution rules', names: ({ cautions }) => cautions.map(({ rule }) => rule) },
  },
  { id: 'late-frames', label: 'Late frames', summary: 'Stop at the end of a frame that has taken too long.' },
];

/** The kinds of event to stop at. Each is on for all its names, or for some. */
export class Filters {
  private readonly active = new Map<FilterId, ReadonlySet<string> | 'all'>();

  clear(): void {
    this.active.clear();
  }

  /** `condition` lists names; with `!` before each, all but those. */
  enable(id: string, condition: string, description: MachineDescription): void {
    const kind = FILTER_KINDS.find((known) => known.id === id);
    if (!kind)
      throw new InputError(`There is no filter '${id}'; use ${FILTER_KINDS.map((each) => each.id).join(', ')}.`);
    const words = condition.toLowerCase().match(/[^\s,]+/g) ?? [];
    if (!kind.narrowing || words.length === 0) return void this.active.set(kind.id, 'all');
    const names = kind.narrowing.names(description);
    const listed = words.map((word) => word.replace(/^!/, ''));
    const unknown = listed.find((word) => !names.includes(word));
    if (unknown !== undefined) {
      throw new InputError(`'${unknown}' is not among this machine's ${kind.narrowing.what}: ${names.join(', ')}.`);
    }
    const isExcluding = words.every((word) => word.startsWith('!'));
    this.active.set(kind.id, new Set(isExcluding ? names.filter((name) => !listed.includes(name)) : words));
  }

  /** Without a name: whether it is on for any. */
  stopsAt(id: FilterId, name?: string): boolean {
    const names = this.active.get(id);
    return names !== undefined && (names === 'all' || name === undefined || names.has(name));
  }
}
