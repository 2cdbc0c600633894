import type { Battery } from '../../machine/description';
import { InputError } from '../../machine/errors';
import type { Machine } from '../../machine/machine';

const LEAST_SHOWN_MILLIAMPS = 0.0005;

export interface BatteryEstimate {
  /** The share of the time spent in each mode, from 0 to 1. */
  readonly modes: readonly { title: string; share: number }[];
  /** What each of the battery's factors adds to the average current. */
  readonly factors: readonly { title: string; milliamps: number }[];
  readonly milliamps: number;
  /** Hours of unbroken play. This and `days` include the maker's safety margin. */
  readonly hours: number;
  readonly hoursPerDay: number;
  /** Days of life when played `hoursPerDay` and asleep for the rest. */
  readonly days: number;
}

/** `usage` is as `Machine.powerUsage` gives it. */
function estimateLife(battery: Battery, usage: readonly number[], hoursPerDay: number): BatteryEstimate {
  if (!(hoursPerDay >= 0 && hoursPerDay <= 24)) throw new InputError('the hours of play a day must be from 0 to 24');
  const total = usage.slice(0, battery.modes.length).reduce((sum, time) => sum + time, 0);
  if (total <= 0) throw new InputError('the program has not run yet, so there is nothing to estimate from');
  const modes = battery.modes.map(({ title }, index) => ({ title, share: usage[index] / total }));
  const factors = (battery.factors ?? []).map(({ title }, index) => ({
    title,
    milliamps: usage[modes.length + index] / total,
  }));
  const milliamps =
    modes.reduce((sum, { share }, index) => sum + share * battery.modes[index].milliamps, 0) +
    factors.reduce((sum, factor) => sum + factor.milliamps, 0);
  const capacity = battery.milliampHours * battery.margin;
  const perDay = milliamps * hoursPerDay + battery.sleepMilliamps * (24 - hoursPerDay);
  return { modes, factors, milliamps, hours: capacity / milliamps, hoursPerDay, days: capacity / perDay };
}

/** From the machine's use of power so far, less what `machine.powerUsage()` gave `since`. */
export function batteryEstimate(machine: Machine, hoursPerDay: number, since: readonly number[] = []): BatteryEstimate {
  const { battery, title } = machine.description;
  const usage = machine.powerUsage?.();
  if (!battery || !usage) throw new InputError(`there are no battery figures for the ${title}`);
  return estimateLife(
    battery,
    usage.map((time, index) => time - (since[index] ?? 0)),
    hoursPerDay,
  );
}

export function batteryText({ modes, factors, milliamps, hours, hoursPerDay, days }: BatteryEstimate): string {
  const shares = modes
    .filter(({ share }) => share > 0)
    .map(({ title, share }) => `${title} ${(share * 100).toFixed(1)}%`);
  const added = factors
    .filter((factor) => factor.milliamps >= LEAST_SHOWN_MILLIAMPS)
    .map((factor) => `${factor.title} adds ${factor.milliamps.toFixed(3)} mA of that.`);
  return [
    `Time: ${shares.join(', ')}. Average current ${milliamps.toFixed(3)} mA.`,
    ...added,
    `Battery: ${hours.toFixed(0)} hours of play, or ${days.toFixed(1)} days at ${hoursPerDay} h a day.`,
  ].join('\n');
}
