export type Cells = Uint8Array | Uint16Array | Int32Array | Float64Array;

/**
 * All that a machine remembers, as a tree of its devices' own `state` objects. The shape never changes after
 * construction, and snapshots are restored into it in place. The names are part of the saved-state format.
 */
export interface State {
  [name: string]: number | boolean | Cells | State;
}
