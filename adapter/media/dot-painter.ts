// A screen's dots enlarged, in the colours of an LCD, with its indicators in a strip below them.
import type { Face, Indicator, Screen } from '../../core/machine/description';
import { packed, PALETTE, type Area, type Indexed, type Painter } from './picture';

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
    return Int32Array.from(this.paintIndexed(levels, area).indexes, (level) => COLOURS[level]);
  }

  paintIndexed(levels: Uint8Array, area: Area): Indexed {
    const { screen, scale, signScale } = this;
    const indexes = new Uint8Array(area.width * area.height);
    const bottom = Math.min(area.y + area.height, screen.height * scale);
    for (let y = area.y, at = 0; y < bottom; y++, at += area.width) {
      if (at > 0 && y % scale !== 0) indexes.copyWithin(at, at - area.width, at);
      else {
        const first = Math.floor(y / scale) * screen.width;
        for (let x = 0; x < area.width; x++) indexes[at + x] = levels[first + (((area.x + x) / scale) | 0)] ?? 0;
      }
    }
    this.signs.forEach(({ rows, area: sign }, index) => {
      const level = levels[screen.width * screen.height + index] ?? 0;
      if (level === 0) return;
      const [left, right] = [Math.max(sign.x, area.x), Math.min(sign.x + sign.width, area.x + area.width)];
      for (let y = Math.max(sign.y, area.y); y < Math.min(sign.y + sign.height, area.y + area.height); y++) {
        const row = rows[Math.floor((y - sign.y) / signScale)];
        for (let x = left; x < right; x++) {
          if (row[Math.floor((x - sign.x) / signScale)] === '#')
            indexes[(y - area.y) * area.width + x - area.x] = level;
        }
      }
    });
    return { palette: COLOURS, indexes };
  }
}

function rowsOf({ label, dots }: Indicator): string[] {
  const rowOf = (letter: string, row: number): string => {
    const bits = Number(LETTERS[parseInt(letter, 36)]?.[row] ?? 0);
    return [4, 2, 1].map((bit) => (bits & bit ? '#' : '.')).join('');
  };
  return dots?.split(' ') ?? [0, 1, 2, 3, 4].map((row) => Array.from(label, (letter) => rowOf(letter, row)).join('.'));
}
