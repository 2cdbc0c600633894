// Keys that each join an output pin to an input pin. A toy's program scans them by driving one output at a time.

/** A chip's pins, as far as a matrix cares. Each list is in the order of the pins' bits. */
export interface MatrixPins {
  readonly outputs: readonly string[];
  readonly inputs: readonly string[];
}

/** For a name such as `p0.1-p1.2`: the bits of its output and its input. */
export function crossingOf({ outputs, inputs }: MatrixPins, name: string): [output: number, input: number] | undefined {
  const [from, to, ...rest] = name.split('-');
  const [output, input] = [outputs.indexOf(from), inputs.indexOf(to)];
  return output >= 0 && input >= 0 && from !== to && rest.length === 0 ? [output, input] : undefined;
}

/** Each key conducts one way, as with a diode, so three that are down never make a fourth seem so. */
export class KeyMatrix {
  readonly state;

  constructor(private readonly pins: MatrixPins) {
    /** For each output, the inputs that it is joined to; and the outputs that are joined to any. */
    this.state = { closed: new Uint16Array(pins.outputs.length), usedOutputs: 0 };
  }

  /** Returns false if the name is not that of a key in a matrix. */
  press(name: string, down: boolean): boolean {
    const crossing = crossingOf(this.pins, name);
    if (!crossing) return false;
    const [output, input] = crossing;
    const { state } = this;
    state.closed[output] = (state.closed[output] & ~(1 << input)) | (Number(down) << input);
    state.usedOutputs = (state.usedOutputs & ~(1 << output)) | (Number(state.closed[output] !== 0) << output);
    return true;
  }

  isDown(name: string): boolean {
    const crossing = crossingOf(this.pins, name);
    return crossing !== undefined && ((this.state.closed[crossing[0]] >> crossing[1]) & 1) === 1;
  }

  /** The inputs that are joined to any of these outputs. */
  reachedFrom(outputs: number): number {
    let inputs = 0;
    for (let left = outputs & this.state.usedOutputs, output = 0; left !== 0; left >>= 1, output++) {
      if (left & 1) inputs |= this.state.closed[output];
    }
    return inputs;
  }
}
