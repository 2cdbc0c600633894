import type { Rig } from './rig';
import type { State } from './state';

const PAGE_BYTES = 4096;

export interface Snapshot {
  readonly moment: number;
  readonly cycles: number;
  readonly scalars: Float64Array;
  /** Never written. A page that has not changed is shared with the snapshot before. */
  readonly pages: readonly Uint8Array[];
}

/** A number, boolean or array in a state tree. */
export interface Leaf {
  readonly path: string;
  readonly owner: State;
  readonly key: string;
}

export function leavesOf(state: State, prefix = ''): Leaf[] {
  return Object.entries(state).flatMap(([key, value]) =>
    typeof value === 'object' && !ArrayBuffer.isView(value)
      ? leavesOf(value, `${prefix}${key}.`)
      : [{ path: prefix + key, owner: state, key }],
  );
}

/** The live bytes of an array leaf; undefined for a scalar. */
export function bytesOf({ owner, key }: Leaf): Uint8Array | undefined {
  const value = owner[key];
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

/** Copies a rig's state out and back in. */
export class Snapshotter {
  private readonly scalars: Leaf[] = [];
  private readonly livePages: Uint8Array[] = [];
  private latest: Snapshot | undefined;

  constructor(private readonly rig: Rig) {
    for (const leaf of leavesOf(rig.state)) {
      const bytes = bytesOf(leaf);
      if (bytes === undefined) this.scalars.push(leaf);
      else
        for (let at = 0; at < bytes.length; at += PAGE_BYTES) this.livePages.push(bytes.subarray(at, at + PAGE_BYTES));
    }
  }

  take(): Snapshot {
    this.rig.catchUp();
    const before = this.latest?.pages;
    this.latest = {
      moment: this.rig.moment,
      cycles: this.rig.cycles,
      scalars: Float64Array.from(this.scalars, ({ owner, key }) => Number(owner[key])),
      pages: this.livePages.map((page, index) =>
        before && isSame(page, before[index]) ? before[index] : page.slice(),
      ),
    };
    return this.latest;
  }

  /** Inputs that were added at the snapshot's own moment, after it was taken, are applied again. */
  restore(snapshot: Snapshot): void {
    this.scalars.forEach(({ owner, key }, index) => {
      const value = snapshot.scalars[index];
      owner[key] = typeof owner[key] === 'boolean' ? value !== 0 : unboxed(value);
    });
    this.livePages.forEach((page, index) => page.set(snapshot.pages[index]));
    for (const unit of this.rig.units) unit.restored();
    this.rig.applyDueInputs();
    this.latest = snapshot;
  }
}

/** Storing a double in a field that has only held small integers would slow every later access to it. */
export function unboxed(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}

function isSame(live: Uint8Array, copy: Uint8Array): boolean {
  const aligned = (live.byteOffset | live.length) % 4 === 0;
  if (!aligned) return live.every((byte, index) => byte === copy[index]);
  const a = new Int32Array(live.buffer, live.byteOffset, live.length / 4);
  const b = new Int32Array(copy.buffer);
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
