// A card's time stamps: century, year, month, day, hour, minute, second and weekday, in BCD.
import { formatCalendarTime, type CalendarTime } from '../../../machine/calendar';

const bcd = (value: number): number => ((Math.floor(value / 10) % 10) << 4) | (value % 10);
const binary = (byte: number): number => (byte >> 4) * 10 + (byte & 0xf);

/** From 0 for Sunday. */
export function weekdayOf({ year, month, day }: CalendarTime): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCDay();
}

export function timeStamp(time: CalendarTime): Uint8Array {
  const { year, month, day, hour, minute, second } = time;
  const fromMonday = (weekdayOf(time) + 6) % 7;
  return Uint8Array.from([Math.floor(year / 100), year % 100, month, day, hour, minute, second, fromMonday], bcd);
}

/** Takes the digits as they are, even where they make no date. */
export function stampedTime(stamp: Uint8Array): CalendarTime {
  const [century, year, month, day, hour, minute, second] = Array.from(stamp, binary);
  return { year: century * 100 + year, month, day, hour, minute, second };
}

/** Undefined where the stamp is no date. */
export function stampText(stamp: Uint8Array): string | undefined {
  const text = formatCalendarTime(stampedTime(stamp));
  return Number.isNaN(Date.parse(`${text}Z`)) ? undefined : text;
}
