// `.anchor` marks a place that a bare number may point at, as in a disassembly.
import { hex, plural } from '../../machine/format';
import type { Assembly } from '../assembly';
import type { Scanner } from '../scanner';

export class Anchors {
  /** How far the last anchor has moved. One edit moves all that follow it alike, and gets one warning. */
  private shift = 0;

  constructor(private readonly assembly: Assembly) {}

  read(scanner: Scanner): void {
    const { assembly } = this;
    const { address } = assembly;
    const operand = assembly.expression(scanner);
    assembly.checks.push(() => {
      const wanted = assembly.value(operand);
      const shift = address - wanted;
      if (shift !== 0 && shift !== this.shift) {
        const move = `an edit above has moved this from ${hex(wanted, 4)}h to ${hex(address, 4)}h`;
        const advice = `${shift > 0 ? 'remove' : 'add'} ${plural(Math.abs(shift), 'byte')} there, or delete this line if nothing does`;
        assembly.report.warn(operand, `${move}, and a bare number may still point at it or at what follows; ${advice}`);
      }
      this.shift = shift;
    });
  }
}
