import type { History, Value } from "./contract";
import { type Day, parseDay } from "./days";

const FEWEST_KNOWN_DAYS = 4;

/** Reported values by date. Nothing here looks past the day that it is asked about. */
export class Timeline {
  readonly first: Day;
  readonly last: Day;

  constructor(
    private readonly history: History,
    readonly step: number,
    private readonly isCount: boolean,
  ) {
    this.first = parseDay(history.start);
    this.last = this.first + ((history.values[0]?.length ?? 0) - 1) * step;
  }

  at(series: number, day: Day): Value {
    return this.history.values[series]?.[(day - this.first) / this.step] ?? null;
  }

  /** The mean over the week that ends on `day`. An unknown day is left out, not taken for zero. */
  mean(series: number, day: Day): Value {
    if (this.step > 1) return this.at(series, day);
    if (day - 6 < this.first || day > this.last) return null;
    let [sum, known] = [0, 0];
    for (let back = 0; back < 7; back++) {
      const value = this.at(series, day - back);
      sum += value ?? 0;
      known += value === null ? 0 : 1;
    }
    return known >= FEWEST_KNOWN_DAYS ? sum / known : null;
  }

  /** That week's total of counts, or its mean level. */
  week(series: number, day: Day): Value {
    const mean = this.mean(series, day);
    return mean !== null && this.isCount ? Math.round((mean * 7e6) / this.step) / 1e6 : mean;
  }

  /** The figures of up to `count` weeks, of which the last ends on `day`. */
  weeks(series: number, day: Day, count: number): Value[] {
    const length = Math.min(count, Math.floor((day - this.first) / 7) + 1);
    return Array.from({ length }, (_, week) => this.week(series, day - 7 * (length - 1 - week)));
  }
}

export const scaled = (value: Value | undefined, factor: Value): Value =>
  value == null || factor === null ? null : value * factor;

/** As a share of `before`. There is none from zero to more. */
export function change(now: Value, before: Value): Value {
  if (now === null || before === null) return null;
  if (before === 0) return now === 0 ? 0 : null;
  return now / before - 1;
}
