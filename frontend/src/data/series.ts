import { sum } from "d3-array";
import { useMemo } from "preact/hooks";
import { useText } from "../text/text";
import type { History, Summary, Value } from "./contract";
import { Timeline } from "./timeline";

/** A region, or the total of all regions. */
export interface Series {
  index: number;
  /** As in a link. The total has none. */
  name: string | null;
  /** To stand alone: "The Netherlands". */
  label: string;
  /** To stand in a sentence: "the Netherlands". */
  place: string;
  /** What turns a count into one per 100,000 inhabitants. */
  per100k: Value;
}

export interface AllSeries {
  regions: Series[];
  total: Series;
  /** Whether regions are compared per 100,000 inhabitants. */
  hasRates: boolean;
  /** The region of that name, or else the total. */
  named: (name: string | null) => Series;
}

export function useSeries(summary: Summary): AllSeries {
  const { words, capital } = useText();
  return useMemo(() => {
    const hasRates = summary.kind === "count" && summary.regions.every((one) => one.population);
    const per100k = (population: Value) => (hasRates && population ? 1e5 / population : null);
    const regions = summary.regions.map(({ name, label, population }, index) => ({
      index,
      name,
      label,
      place: label,
      per100k: per100k(population),
    }));
    const total = {
      index: regions.length,
      name: null,
      label: capital(words.total),
      place: words.total,
      per100k: per100k(sum(summary.regions, (one) => one.population)),
    };
    const named = (name: string | null) => regions.find((one) => one.name === name) ?? total;
    return { regions, total, hasRates, named };
  }, [summary, words, capital]);
}

/** The whole history once it has loaded, and until then the recent past. */
export function useTimeline(summary: Summary, history?: History): Timeline {
  return useMemo(
    () => new Timeline(history ?? summary.recent, summary.step, summary.kind === "count"),
    [summary, history],
  );
}
