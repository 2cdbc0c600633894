/** The 4-bit arithmetic, and the flags that it sets. Each flag is 0 or 1. */
export class Alu {
  readonly flags = { cf: 0, zf: 0, sf: 1 };

  /** A value on its way into A. */
  load(value: number): number {
    const { flags } = this;
    flags.zf = value === 0 ? 1 : 0;
    flags.sf = 1;
    return value;
  }

  logic(result: number): number {
    const { flags } = this;
    flags.zf = result === 0 ? 1 : 0;
    flags.sf = flags.zf ^ 1;
    return result;
  }

  /** SF is 1 if there is no carry. CF stays as it is. */
  add(left: number, right: number): number {
    const { flags } = this;
    const sum = left + right;
    flags.zf = (sum & 15) === 0 ? 1 : 0;
    flags.sf = (sum >> 4) ^ 1;
    return sum & 15;
  }

  /** SF is 1 if there is no borrow. CF stays as it is. */
  subtract(left: number, right: number): number {
    const { flags } = this;
    const difference = left + 16 - right;
    flags.zf = (difference & 15) === 0 ? 1 : 0;
    flags.sf = difference >> 4;
    return difference & 15;
  }

  addWithCarry(left: number, right: number): number {
    const { flags } = this;
    const sum = this.add(left, right + flags.cf);
    flags.cf = flags.sf ^ 1;
    return sum;
  }

  subtractWithBorrow(left: number, right: number): number {
    const { flags } = this;
    const difference = this.subtract(left, right + (flags.cf ^ 1));
    flags.cf = flags.sf;
    return difference;
  }

  compare(left: number, right: number): void {
    this.flags.cf = left >= right ? 1 : 0;
    this.logic(left ^ right);
  }

  rotateLeft(value: number): number {
    return this.addWithCarry(value, value);
  }

  rotateRight(value: number): number {
    const { flags } = this;
    const result = this.load((flags.cf << 3) | (value >> 1));
    flags.cf = value & 1;
    flags.sf = flags.cf ^ 1;
    return result;
  }
}
