/** Where a series stands at the end of the data, and where the headline model sees it going. */

import type { Summary, Value } from "../../data/contract";
import type { Series } from "../../data/series";
import { change, scaled, type Timeline } from "../../data/timeline";

export type Verdict =
  "rising" | "likelyRising" | "unclear" | "likelyFalling" | "falling" | "none" | "unknown";

export interface Standing {
  series: Series;
  week: Value;
  rate: Value;
  rateBefore: Value;
  change: Value;
  nextWeek: Value;
  nextChange: Value;
  chance: Value;
  doublingDays: Value;
  verdict: Verdict;
}

const LIKELY = 0.7;
const VERY_LIKELY = 0.9;

export function standingOf(summary: Summary, timeline: Timeline, series: Series): Standing {
  const { index } = series;
  const outlook = summary.outlooks[summary.models[0]];
  const week = timeline.week(index, timeline.last);
  const weekBefore = timeline.week(index, timeline.last - 7);
  const chance = outlook?.chance_of_rise[index] ?? null;
  // The worker adds a week up, also for a level.
  const nextWeek = scaled(
    outlook?.next_week[index],
    summary.kind === "level" ? summary.step / 7 : 1,
  );
  return {
    series,
    week,
    rate: scaled(week, series.per100k),
    rateBefore: scaled(weekBefore, series.per100k),
    change: change(week, weekBefore),
    nextWeek: nextWeek !== null && summary.kind === "count" ? wholeCases(nextWeek, week) : nextWeek,
    nextChange: change(nextWeek, week),
    chance,
    doublingDays: outlook?.doubling_days[index] ?? null,
    verdict: verdictOf(chance, week, nextWeek),
  };
}

/** A source that reports fractions, such as a rate, gets fractions back. */
const wholeCases = (value: number, week: Value) =>
  week !== null && week % 1 && week < 10 ? value : Math.round(value);

function verdictOf(chance: Value, week: Value, nextWeek: Value): Verdict {
  if (chance === null || nextWeek === null) return "unknown";
  // Nothing can fall from zero, however small its chance of a rise.
  if (week === 0 && (chance < LIKELY || nextWeek < 0.5)) return "none";
  // The words must agree with the percentage that is printed beside them.
  const percent = Math.round(chance * 100);
  const sureness = Math.max(percent, 100 - percent) / 100;
  if (sureness < LIKELY) return "unclear";
  if (percent > 50) return sureness < VERY_LIKELY ? "likelyRising" : "rising";
  return sureness < VERY_LIKELY ? "likelyFalling" : "falling";
}

export function directionOf(verdict: Verdict): "rising" | "falling" | "steady" {
  if (verdict === "rising" || verdict === "likelyRising") return "rising";
  return verdict === "falling" || verdict === "likelyFalling" ? "falling" : "steady";
}
