import { LCD_START } from '../spaces';

export const SEGMENTS = 32;
export const COMMONS = 4;

export const LCD_ON = 0b1000;
export const DUTY = 0b0111;

/** By the low three bits of P27. The two reserved modes show nothing. */
const COMMONS_DRIVEN = [4, 4, 3, 3, 2, 1, 0, 0];

/** The segment driver. RAM from 20h holds a nibble for each segment, with a bit for each common. */
export class Lcd {
  readonly state = { control: 0 };

  draw(frame: Uint8Array, ram: Uint8Array, isClocked: boolean): void {
    const { control } = this.state;
    const commons = isClocked && control & LCD_ON ? COMMONS_DRIVEN[control & DUTY] : 0;
    frame.fill(0);
    for (let common = 0; common < commons; common++) {
      for (let segment = 0; segment < SEGMENTS; segment++) {
        frame[common * SEGMENTS + segment] = (ram[LCD_START + segment] >> common) & 1;
      }
    }
  }
}
