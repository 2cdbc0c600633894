// Finds which cells of RAM bank 1 and XRAM are written, at no cost to the core: only the first write to each is slow.
import { takeMarked, type Writes } from '../../../machine/write-marks';
import { SFR_START, XRAM_START } from '../sfr';
import { RAM1, XRAM } from '../spaces';
import { Access, CELL_COUNT, RAM1_CELLS, SLOW, VIEW_SIZE, WATCHED_VIEW, XRAM_CELLS } from './memory-map';

export class FirstWrites {
  private readonly marks = new Uint8Array(CELL_COUNT);
  /** The views without the guards. */
  private readonly open: Int16Array;

  constructor(private readonly views: Int16Array) {
    this.open = views.slice();
  }

  /** Call it when the views have been filled afresh. */
  guard(): void {
    this.open.set(this.views);
    this.close();
  }

  /** For each slow write, with the entry of the views that led to it. */
  note(cell: number, entry: number): void {
    this.marks[cell] = 1;
    this.views[entry] = this.open[entry];
  }

  take(): Writes {
    const { marks } = this;
    this.close();
    return takeMarked([RAM1, marks.subarray(RAM1_CELLS, XRAM_CELLS)], [XRAM, marks.subarray(XRAM_CELLS)]);
  }

  private close(): void {
    for (let start: number = Access.Write; start < WATCHED_VIEW; start += VIEW_SIZE) {
      this.views.fill(SLOW, start, start + SFR_START).fill(SLOW, start + XRAM_START, start + Access.Write);
    }
  }
}
