/** The chart, the map, and the slider that moves both through the past. */

import { useState } from "preact/hooks";
import { Figure } from "../../charts/Figure";
import { forecastRows, joined, type Plot, reportedRows } from "../../charts/rows";
import { Select, Switch } from "../../controls/Choices";
import { ScaleSwitch } from "../../controls/ScaleSwitch";
import type { Forecast, History, PastForecast, Summary } from "../../data/contract";
import { type Day, parseDay } from "../../data/days";
import { type Run, useFile } from "../../data/run";
import { type AllSeries, useTimeline } from "../../data/series";
import type { Timeline } from "../../data/timeline";
import { Waiting } from "../../shell/Notice";
import type { SetQuery } from "../../shell/router";
import { useText } from "../../text/text";
import { DateSlider } from "./DateSlider";
import { Hindsight } from "./Hindsight";
import { Places } from "./Places";
import { PERIOD_DAYS, periodsOf, usualPeriod, type View } from "./view";

interface Props {
  run: Run;
  all: AllSeries;
  view: View;
  setQuery: SetQuery;
}

export function Explorer({ run, all, view, setQuery }: Props) {
  const { t, format, modelName } = useText();
  const { summary } = run;
  const { series, model, day, isPast } = view;

  // A hand on the slider asks for the past, a moment before it moves.
  const [isReaching, setReaching] = useState(false);
  const wantsPast = isPast || isReaching;
  const from = Math.max(day - PERIOD_DAYS[view.period] + 1, parseDay(summary.first_date));
  const wantsHistory = wantsPast || from < parseDay(summary.recent.start);
  const history = useFile<History>(run, "history.json", wantsHistory);
  const past = useFile<{ origins: PastForecast[] }>(run, `forecasts-${model}.json`, wantsPast);
  const awaited = (wantsHistory && !history.data && history) || (isPast && !past.data && past);

  const timeline = useTimeline(summary, history.data);
  const then = isPast ? forecastOn(day, past.data?.origins ?? [], summary.step) : undefined;
  const plot = plotOf(summary, timeline, view, from, then);
  const measure = summary.kind === "count" && view.per100k ? "rate" : "plain";
  const what = t(`dashboard.chart.${summary.step === 1 ? "daily" : "weekly"}.${measure}`);
  const subtitle = isPast
    ? t("dashboard.chart.seenFrom", { measure: what, date: format.date(day) })
    : what;

  return (
    <div class="explorer">
      <Figure
        run={run}
        plot={plot}
        title={t("dashboard.chart.title", { place: series.place })}
        subtitle={`${subtitle} · ${modelName(model)}`}
      >
        <Controls {...{ run, all, view, setQuery }} />
      </Figure>
      <section class="card replay" aria-label={t("dashboard.replay.title")}>
        <DateSlider
          summary={summary}
          day={day}
          isReady={!!history.data}
          setQuery={setQuery}
          onReach={() => setReaching(true)}
        />
        {awaited ? (
          <Waiting for={awaited} />
        ) : (
          <Hindsight {...{ summary, timeline, view }} forecast={then} />
        )}
      </section>
      {all.regions.length > 1 && <Places {...{ run, all, view, timeline, setQuery }} />}
    </div>
  );
}

/** The newest forecast that existed on `day`, unless it had run out by then. */
function forecastOn(day: Day, origins: PastForecast[], step: number): PastForecast | undefined {
  const newest = origins.findLast(({ origin }) => parseDay(origin) <= day);
  return newest && parseDay(newest.origin) + horizonOf(newest) * step > day ? newest : undefined;
}

const horizonOf = (forecast?: Forecast) => forecast?.forecast[0]?.length ?? 0;

function plotOf(
  summary: Summary,
  timeline: Timeline,
  view: View,
  from: Day,
  then?: PastForecast,
): Plot {
  const { step, faults } = summary;
  const latest = summary.forecasts[view.model];
  const forecast = view.isPast ? then : latest;
  const origin = then ? parseDay(then.origin) : view.day;
  const to = (view.period === "all" ? timeline.last : view.day) + horizonOf(latest) * step;
  const factor = view.per100k ? (view.series.per100k ?? 1) : 1;
  const selection = { timeline, faults, series: view.series.index, from, to, factor };
  return {
    rows: joined(
      reportedRows(selection),
      forecast ? forecastRows(forecast, origin, selection) : [],
    ),
    step,
    isCount: summary.kind === "count",
    factor,
    log: view.log,
    origin,
    cursor: view.isPast ? view.day : undefined,
  };
}

function Controls({ run: { summary }, all, view, setQuery }: Props) {
  const { t, modelName } = useText();
  const setter = (key: string, usual: string) => (value: string) =>
    setQuery({ [key]: value === usual ? null : value });
  return (
    <div class="controls">
      <Select
        label={t("dashboard.controls.period")}
        value={view.period}
        options={periodsOf(summary).map((period) => [period, t(`dashboard.periods.${period}`)])}
        onChange={setter("period", usualPeriod(summary))}
      />
      {summary.models.length > 1 && (
        <Select
          label={t("common.model")}
          value={view.model}
          options={summary.models.map((model) => [model, modelName(model)])}
          onChange={setter("model", summary.models[0])}
        />
      )}
      {all.hasRates && (
        <Switch
          label={t("dashboard.controls.measure")}
          value={view.per100k ? "100k" : "count"}
          options={[
            ["count", t("dashboard.controls.counts")],
            ["100k", t("common.per100k")],
          ]}
          onChange={setter("per", "count")}
        />
      )}
      <ScaleSwitch log={view.log} usual="linear" setQuery={setQuery} />
    </div>
  );
}
