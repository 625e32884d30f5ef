/** Dates and numbers in one locale. An unknown number is a dash. */

import type { Value } from "../data/contract";
import { type Day, dateOf } from "../data/days";

export type Formats = ReturnType<typeof formatsOf>;

const UNKNOWN = "–";
const TOO_MANY_DIGITS = 1e7;

export function formatsOf(locale: string) {
  const numbers = (options: Intl.NumberFormatOptions) => {
    const { format } = new Intl.NumberFormat(locale, options);
    return (value: Value) => (value === null ? UNKNOWN : format(value).replace("-", "−"));
  };
  const dates = (options: Intl.DateTimeFormatOptions) => {
    const { format } = new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options });
    return (day: Day) => format(dateOf(day));
  };

  const whole = numbers({ maximumFractionDigits: 0 });
  const tenths = numbers({ maximumFractionDigits: 1 });
  const alwaysTenths = numbers({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
  const twoDigits = numbers({ maximumSignificantDigits: 2 });
  const threeDigits = numbers({ maximumSignificantDigits: 3 });
  const short = numbers({ notation: "compact", maximumSignificantDigits: 3 });
  const long = numbers({
    notation: "compact",
    compactDisplay: "long",
    maximumSignificantDigits: 3,
  });
  const percent = numbers({ style: "percent" });
  const sized = (huge: typeof whole) => (value: Value) => {
    const size = Math.abs(value ?? 0);
    if (size >= TOO_MANY_DIGITS) return huge(value);
    return (size >= 100 ? whole : size >= 1 ? tenths : twoDigits)(value);
  };
  const instants = new Intl.DateTimeFormat(locale, {
    ...{ day: "numeric", month: "long", year: "numeric" },
    ...{ hour: "2-digit", minute: "2-digit", timeZoneName: "short" },
  });

  return {
    whole,
    percent,
    /** For a table: 8.4, 12,345, 23.1tn. */
    number: sized(short),
    /** For a sentence: 8.4, 12,345, 23.1 trillion. */
    spoken: sized(long),
    /** For an axis or a legend, whose largest value decides the style of all. */
    tick: (value: number, largest: number) => (largest >= 1e6 ? short : threeDigits)(value),
    /** Per 100,000, with one decimal where a column of them needs it to line up. */
    incidence: (value: Value) => ((value ?? 0) >= 100 ? whole : alwaysTenths)(value),
    strength: numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 }),
    change: numbers({ style: "percent", signDisplay: "exceptZero" }),
    /** Never quite 0% or 100%: no forecast is certain. */
    chance: (value: Value) => {
      if (value !== null && value > 0.99) return `>${percent(0.99)}`;
      return value !== null && value < 0.01 ? `<${percent(0.01)}` : percent(value);
    },
    date: dates({ day: "numeric", month: "long", year: "numeric" }),
    shortDate: dates({ day: "numeric", month: "short", year: "numeric" }),
    weekday: dates({ weekday: "short", day: "numeric", month: "short", year: "numeric" }),
    dayAndMonth: dates({ day: "numeric", month: "short" }),
    month: dates({ month: "short" }),
    year: dates({ year: "numeric" }),
    /** In the reader's own time zone. */
    instant: (time: string | number) => instants.format(new Date(time)),
    compare: new Intl.Collator(locale, { numeric: true, ignorePunctuation: true }).compare,
  };
}
