// The names in a generated source.
import { hex } from '../../machine/format';

/** A routine, a branch target, a table of jumps or addresses, and three kinds of data. */
export type LabelKind = 'sub' | 'loc' | 'table' | 'text' | 'picture' | 'data';

export function generatedLabel(offset: number, kind: LabelKind = 'sub'): string {
  return `${kind}_${hex(offset, 4)}`;
}

/** The names that a source has already. */
export interface GivenNames {
  readonly labels?: ReadonlyMap<number, string>;
  readonly variables?: ReadonlyMap<number, string>;
  /** In lower case: all that a new name must differ from. */
  readonly taken?: ReadonlySet<string>;
}

export class Labels {
  /** Those that have been made up, by offset. */
  readonly kinds = new Map<number, LabelKind>();
  /** Those that have been made up, by address. */
  readonly variables = new Map<number, string>();

  constructor(private readonly given: GivenNames) {}

  /** The first kind given to an offset stays. */
  add(offset: number, kind: LabelKind): void {
    if (!this.has(offset)) this.kinds.set(offset, kind);
  }

  has(offset: number): boolean {
    return this.kinds.has(offset) || this.given.labels?.has(offset) === true;
  }

  at(offset: number): string | undefined {
    const kind = this.kinds.get(offset);
    return kind ? this.unused(generatedLabel(offset, kind)) : this.given.labels?.get(offset);
  }

  variable(address: number): string {
    const known = this.given.variables?.get(address) ?? this.variables.get(address);
    if (known !== undefined) return known;
    const name = this.unused(`ram_${hex(address)}`);
    this.variables.set(address, name);
    return name;
  }

  /** An edit may have moved an older label away from the address in its name. */
  private unused(name: string): string {
    return this.given.taken?.has(name.toLowerCase()) ? this.unused(`${name}_`) : name;
  }
}
