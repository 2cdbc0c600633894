import { InputError } from '../../machine/errors';
import { decodeBmp, isBmp } from './bmp';
import { decodeGif, isGif } from './gif';
import { damaged, type Image } from './image';
import { decodePng, isPng } from './png';

/** By content, whatever the file's name. */
export function decodeImage(bytes: Uint8Array): Image {
  const decode = isPng(bytes) ? decodePng : isGif(bytes) ? decodeGif : isBmp(bytes) ? decodeBmp : undefined;
  if (!decode) throw new InputError('an image must be a PNG, a GIF or a BMP');
  try {
    return decode(bytes);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}
