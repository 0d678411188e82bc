/** The units that a table's headings may name. */
import { InputError } from '../../solver/errors.ts';
import { quoted } from './text.ts';

export type Units = Readonly<Record<string, number>>;

export const METRES: Units = { m: 1, metres: 1, meters: 1, km: 1000, cm: 0.01, mm: 0.001, ft: 0.3048, feet: 0.3048 };
export const SECONDS: Units = {
  s: 1,
  sec: 1,
  secs: 1,
  seconds: 1,
  min: 60,
  minutes: 60,
  h: 3600,
  hr: 3600,
  hours: 3600,
};

/** The size of a heading's unit, or 1 if it names none. An error starts with `what`, and asks for `usual`. */
export function scaleOf(unit: string | undefined, units: Units, what: string, usual: string): number {
  if (!unit) return 1;
  if (Object.hasOwn(units, unit)) return units[unit]!;
  throw new InputError(`${what} is in ${quoted(unit)}. Give it in ${usual}.`);
}
