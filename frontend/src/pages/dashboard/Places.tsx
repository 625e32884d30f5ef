/** All regions on one date: a map, or small charts where there is none. */

import { useMemo } from "preact/hooks";
import type { Day } from "../../data/days";
import type { Run } from "../../data/run";
import type { AllSeries, Series } from "../../data/series";
import { scaled, type Timeline } from "../../data/timeline";
import { evenLimits, growingLimits, shadeOf } from "../../map/classes";
import { FEW_REGIONS } from "../../map/keys";
import { RegionGrid } from "../../map/RegionGrid";
import { RegionMap } from "../../map/RegionMap";
import { ShadeLegend } from "../../map/ShadeLegend";
import { useAtlas } from "../../map/shapes";
import type { SetQuery } from "../../shell/router";
import { useText } from "../../text/text";
import { trendWeeks } from "./RegionTable";
import type { View } from "./view";

interface Props {
  run: Run;
  all: AllSeries;
  view: View;
  timeline: Timeline;
  setQuery: SetQuery;
}

const figureOf = (timeline: Timeline, region: Series, day: Day) =>
  scaled(timeline.week(region.index, day), region.per100k ?? 1);

export function Places({ run, all: { regions, hasRates }, view, timeline, setQuery }: Props) {
  const { t, format } = useText();
  const atlas = useAtlas(run);
  const { day, isPast } = view;

  const limitsOfHistory = useMemo(() => {
    if (!isPast) return null;
    const weeks = (region: Series) =>
      timeline
        .weeks(region.index, timeline.last, Number.POSITIVE_INFINITY)
        .map((value) => scaled(value, region.per100k ?? 1));
    return growingLimits(regions.flatMap(weeks));
  }, [isPast, timeline, regions]);

  const values = regions.map((region) => figureOf(timeline, region, day));
  const limits = limitsOfHistory ?? evenLimits(values);
  const show = hasRates ? format.incidence : format.number;
  const picker = {
    regions,
    selected: view.series,
    onSelect: (region: string | null) => setQuery({ region }),
    shade: (index: number) => shadeOf(values[index] ?? null, limits),
    value: (index: number) => (values[index] == null ? t("common.noData") : show(values[index])),
  };

  return (
    <section class="card places">
      <h2>{t("dashboard.places.title")}</h2>
      <p class="subtitle">
        {t(`dashboard.places.${hasRates ? "rate" : "plain"}`)}
        <br />
        {t("common.weekTo", { date: format.date(day) })}
      </p>
      {atlas === "loading" && <p class="loading">{t("site.loading")}</p>}
      {atlas === null && (
        <RegionGrid
          {...picker}
          trend={(index) => timeline.weeks(index, day, trendWeeks(timeline))}
        />
      )}
      {atlas && atlas !== "loading" && (
        <RegionMap {...picker} atlas={atlas}>
          {atlas.shapes.length <= FEW_REGIONS &&
            atlas.shapes.map(({ index, centre: [x, y] }) => (
              <text
                key={index}
                x={x}
                y={y}
                class={picker.shade(index)}
                font-size={(values[index] ?? 0) < 1e5 ? 14 : 11.5}
              >
                {show(values[index] ?? null)}
              </text>
            ))}
        </RegionMap>
      )}
      <ShadeLegend limits={limits} hasUnknown={values.includes(null)} />
      {atlas && atlas !== "loading" && atlas.shapes.length < regions.length && (
        <p class="small">
          {t("dashboard.places.unmapped", { count: regions.length - atlas.shapes.length })}
        </p>
      )}
    </section>
  );
}
