/** The dashboard's choices, as a link holds them. Anything unknown in a link gets the default. */

import type { Summary } from "../../data/contract";
import { type Day, parseDay } from "../../data/days";
import type { AllSeries, Series } from "../../data/series";
import { oneOf } from "../../shell/router";

export const PERIOD_DAYS = {
  "6w": 42,
  "3m": 91,
  "6m": 182,
  "1y": 364,
  all: Number.POSITIVE_INFINITY,
};
export type Period = keyof typeof PERIOD_DAYS;

export interface View {
  series: Series;
  period: Period;
  model: string;
  per100k: boolean;
  log: boolean;
  /** The date that the slider is on. */
  day: Day;
  isPast: boolean;
}

export function periodsOf({ step }: Summary): Period[] {
  return (Object.keys(PERIOD_DAYS) as Period[]).slice(step === 1 ? 0 : 1);
}

export const usualPeriod = ({ step }: Summary): Period => (step === 1 ? "6w" : "6m");

/** The slider's ends. It starts where there is a whole week to show. */
export function sliderRange({ first_date, last_date, step }: Summary): [Day, Day] {
  const last = parseDay(last_date);
  return [Math.min(parseDay(first_date) + 7 - step, last), last];
}

export function viewOf(query: URLSearchParams, summary: Summary, all: AllSeries): View {
  const [first, last] = sliderRange(summary);
  const asked = parseDay(query.get("date")?.match(/^\d{4}-\d\d-\d\d$/)?.[0] ?? "");
  const stepsBack = Math.ceil((last - Math.min(asked, last)) / summary.step) || 0;
  const day = Math.max(first, last - stepsBack * summary.step);
  return {
    series: all.named(query.get("region")),
    period: oneOf(query, "period", periodsOf(summary)) ?? usualPeriod(summary),
    model: oneOf(query, "model", summary.models) ?? summary.models[0],
    per100k: all.hasRates && query.get("per") === "100k",
    log: query.get("scale") === "log",
    day,
    isPast: day < last,
  };
}
