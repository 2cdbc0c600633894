export type Cells = Uint8Array | Uint16Array | Int32Array | Float64Array;

/**
 * All that a machine remembers, as a tree of its devices' own `state` objects. The shape never changes after
 * construction, and snapshots are restored into it in place. The names are part of the saved-state format.
 */
export interface State {
  [name: string]: number | boolean | Cells | State;
}

export function clearState(state: State): void {
  for (const [name, value] of Object.entries(state)) {
    if (typeof value !== 'object') state[name] = typeof value === 'boolean' ? false : 0;
    else if (ArrayBuffer.isView(value)) value.fill(0);
    else clearState(value);
  }
}
