// A screen's dots enlarged, in the colours of an LCD, with its indicators in a strip below them.
import type { Face, Indicator, Screen } from '../../core/machine/description';
import { packed, PALETTE, type Area, type Painter } from './picture';

/** Pictures are enlarged by a whole factor, to about this many pixels across. */
const WIDTH = 384;
const SMALLEST_SCALE = 4;
const LARGEST_SCALE = 16;
/** How large an indicator's dots are beside the screen's. */
const INDICATOR_SHARE = 0.4;
const COLOURS = PALETTE.map(packed);

/** For 0 to 9 and A to Z: five rows of three dots, an octal digit a row. */
const LETTERS = (
  '75557 26227 61247 61216 55711 74616 34757 71222 75757 75716 25755 65656 34443 65556 74647 74644 34553 55755 ' +
  '72227 11152 55655 44447 57755 65555 25552 65644 25563 65655 34216 72222 55557 55552 55775 55255 55222 71247'
).split(' ');

interface Sign {
  readonly rows: readonly string[];
  readonly area: Area;
}

export class DotPainter implements Painter {
  readonly whole: Area;
  private readonly scale: number;
  private readonly signScale: number;
  private readonly signs: readonly Sign[];

  /** Without a face, it leaves the indicators out. */
  constructor(
    private readonly screen: Screen,
    face?: Face,
  ) {
    const scale = (this.scale = Math.min(LARGEST_SCALE, Math.max(SMALLEST_SCALE, Math.floor(WIDTH / screen.width))));
    const size = (this.signScale = Math.round(scale * INDICATOR_SHARE));
    const [width, dotsHeight] = [screen.width * scale, screen.height * scale];
    const signOf = (indicator: Indicator, { dots: [left, , across] }: Face): Sign => {
      const rows = rowsOf(indicator);
      const [signWidth, height] = [rows[0].length * size, rows.length * size];
      const middle = ((indicator.box[0] + indicator.box[2] / 2 - left) / across) * width;
      const x = Math.max(0, Math.min(width - signWidth, Math.round(middle - signWidth / 2)));
      return { rows, area: { x, y: dotsHeight + 2 * size, width: signWidth, height } };
    };
    this.signs = face ? screen.indicators.map((indicator) => signOf(indicator, face)) : [];
    const height = Math.max(dotsHeight, ...this.signs.map(({ area }) => area.y + area.height + 2 * size));
    this.whole = { x: 0, y: 0, width, height };
  }

  areaOf(cell: number): Area | undefined {
    const { screen, scale } = this;
    const row = Math.floor(cell / screen.width);
    if (row >= screen.height) return this.signs.at(cell - screen.width * screen.height)?.area;
    return { x: (cell % screen.width) * scale, y: row * scale, width: scale, height: scale };
  }

  paint(levels: Uint8Array, area: Area): Int32Array {
    const { screen, scale } = this;
    const pixels = new Int32Array(area.width * area.height);
    for (let y = area.y, at = 0; y < area.y + area.height; y++) {
      const row = Math.floor(y / scale);
      for (let x = area.x; x < area.x + area.width; x++) {
        const cell = row < screen.height ? row * screen.width + Math.floor(x / scale) : this.indicatorAt(x, y);
        pixels[at++] = COLOURS[levels[cell] ?? 0];
      }
    }
    return pixels;
  }

  /** Its cell, or -1. */
  private indicatorAt(x: number, y: number): number {
    const { screen, signs, signScale } = this;
    const index = signs.findIndex(({ area }) => x >= area.x && x < area.x + area.width);
    if (index < 0) return -1;
    const { rows, area } = signs[index];
    const row = y < area.y ? undefined : rows.at(Math.floor((y - area.y) / signScale));
    return row?.[Math.floor((x - area.x) / signScale)] === '#' ? screen.width * screen.height + index : -1;
  }
}

function rowsOf({ label, dots }: Indicator): string[] {
  const rowOf = (letter: string, row: number): string => {
    const bits = Number(LETTERS[parseInt(letter, 36)]?.[row] ?? 0);
    return [4, 2, 1].map((bit) => (bits & bit ? '#' : '.')).join('');
  };
  return dots?.split(' ') ?? [0, 1, 2, 3, 4].map((row) => Array.from(label, (letter) => rowOf(letter, row)).join('.'));
}
