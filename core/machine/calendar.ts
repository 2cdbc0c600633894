import { InputError } from './errors';

/** A local date and time, with no zone. The month and day count from 1. */
export interface CalendarTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export function parseCalendarTime(text: string): CalendarTime {
  const match = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?$/.exec(text);
  const [year, month, day, hour, minute, second] = match?.slice(1).map((field = '0') => Number(field)) ?? [];
  const time = { year, month, day, hour, minute, second };
  // A date that does not exist rolls over, and so comes back spelled differently.
  const spelled = match && formatCalendarTime(time);
  if (!spelled || new Date(`${spelled}Z`).toJSON()?.slice(0, 19) !== spelled) {
    throw new InputError(`'clock' must be a date and time such as 1999-09-09T12:00:00, not '${text}'`);
  }
  return time;
}

export function formatCalendarTime({ year, month, day, hour, minute, second }: CalendarTime): string {
  const [mm, dd, ...time] = [month, day, hour, minute, second].map((field) => String(field).padStart(2, '0'));
  return `${String(year).padStart(4, '0')}-${mm}-${dd}T${time.join(':')}`;
}

export function localTime(date: Date): CalendarTime {
  return {
    year: date.getFullYear(),
    month: date.getMonth() + 1,
    day: date.getDate(),
    hour: date.getHours(),
    minute: date.getMinutes(),
    second: date.getSeconds(),
  };
}
