// What `play` shows of the LCD: the shapes of its layout if it has one, and otherwise what `run` prints.
import type { Target } from '../../../core/debug/target';
import type { MachineDescription } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import type { Glass } from '../../../core/machine/glass';
import { NODE } from '../../host/node/system';
import { segmentPainterFor } from '../../media/painters';
import { SegmentDots } from '../../media/segment-dots';
import { BRAILLE_DOTS, drawInBraille, FRAME } from '../../media/terminal';
import type { Console } from '../console';
import { screenLines } from '../run/report';

const USUAL_TERMINAL = { columns: 80, rows: 24 };

/** Its argument is the number of lines to leave free. */
export type Picture = (linesBelow: number) => string[];

export async function pictureOf(target: Target, glasses: readonly Glass[], console: Console): Promise<Picture> {
  const segments = await segmentsOf(target.rig.units[0].description, console);
  if (!segments) return () => screenLines(target, glasses);
  return (linesBelow) => {
    const columns = (process.stdout.columns || USUAL_TERMINAL.columns) - FRAME.columns;
    // The cursor has a line too.
    const rows = (process.stdout.rows || USUAL_TERMINAL.rows) - FRAME.rows - linesBelow - 1;
    const { screen, shades } = segments.draw(
      glasses[0].shades,
      columns * BRAILLE_DOTS.across,
      rows * BRAILLE_DOTS.down,
    );
    return drawInBraille(screen, shades);
  };
}

async function segmentsOf(description: MachineDescription, console: Console): Promise<SegmentDots | undefined> {
  try {
    const painter = await segmentPainterFor(description, NODE);
    return painter && SegmentDots.of(description.screen, painter);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.warn(`the LCD is a grid of cells, as the layout cannot be drawn: ${error.message}`);
    return undefined;
  }
}
