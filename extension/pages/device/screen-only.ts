import type { Box, MachineDescription } from '../../../adapter/messages';

/** Of the window's height. */
const FRAME_SHARE = 0.04;

/** The machine as if its case were only a frame around the window. */
export function screenOnly(description: MachineDescription): MachineDescription {
  const { face, screen } = description;
  const [left, top, width, height] = face.glass;
  const frame = height * FRAME_SHARE;
  const moved = ([x, y, across, down]: Box): Box => [x - left + frame, y - top + frame, across, down];
  return {
    ...description,
    buttons: [],
    screen: { ...screen, indicators: screen.indicators.map((each) => ({ ...each, box: moved(each.box) })) },
    face: {
      width: width + 2 * frame,
      height: height + 2 * frame,
      cornerRadius: frame,
      glass: moved(face.glass),
      dots: moved(face.dots),
    },
  };
}
