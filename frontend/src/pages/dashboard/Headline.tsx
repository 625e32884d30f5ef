/** The answer to "is it rising where I live?", and the figures behind it. */

import type { ComponentChildren } from "preact";
import { Icon } from "../../controls/Icon";
import type { Value } from "../../data/contract";
import { type Day, parseDay } from "../../data/days";
import { ageInDays } from "../../data/health";
import type { Run } from "../../data/run";
import { useText } from "../../text/text";
import { directionOf, type Standing } from "./standing";

interface Props {
  run: Run;
  standing: Standing;
}

/** Slower than this, a doubling time says nothing that holds for so long. */
const LONGEST_DOUBLING_DAYS = 90;

export function Headline({ run: { stamp, seenAt, summary }, standing }: Props) {
  const { t, rich, format } = useText();
  const { series, verdict, chance } = standing;
  const last = parseDay(stamp.last_date);
  const tense = ageInDays(stamp, seenAt) > stamp.quiet_after_days ? "then" : "now";
  const direction = directionOf(verdict);
  const isFalling = direction === "falling";
  const fault = summary.faults.findLast(
    ({ date, series: affected }) => parseDay(date) > last - 7 && affected.includes(series.index),
  );
  return (
    <div class={`headline is-${direction}`} aria-live="polite">
      <h1>{rich(`dashboard.verdict.${tense}.${verdict}`, { place: series.place })}</h1>
      {chance !== null && verdict !== "none" && (
        <p>
          {rich(`dashboard.chance.${tense}.${isFalling ? "lower" : "higher"}`, {
            chance: format.chance(isFalling ? 1 - chance : chance),
            date: format.date(last),
          })}{" "}
          {fault && t("dashboard.recentFault")}
        </p>
      )}
    </div>
  );
}

export function KeyFigures({ run: { summary }, standing }: Props) {
  const { t, format, words } = useText();
  const { week, rate, rateBefore, change, nextWeek, nextChange } = standing;
  const { chance, doublingDays, verdict } = standing;
  const last = parseDay(summary.last_date);
  const dateOf = (day: Day) => format.dayAndMonth(day).replaceAll(" ", "\u00a0");
  const unit = summary.kind === "level" && words.unit === words.signal ? "" : words.unit;
  const days = Math.abs(doublingDays ?? Number.POSITIVE_INFINITY);
  const direction = directionOf(verdict);
  const hasPace =
    days <= LONGEST_DOUBLING_DAYS && direction === ((doublingDays ?? 0) > 0 ? "rising" : "falling");
  return (
    <dl class="key-figures">
      <KeyFigure
        label={t("dashboard.figures.week", { date: dateOf(last) })}
        value={format.spoken(week)}
        unit={unit}
      >
        <Change share={change} than="before" />
      </KeyFigure>
      {standing.series.per100k !== null && (
        <KeyFigure
          label={t("dashboard.figures.rate")}
          value={format.incidence(rate)}
          unit={t("dashboard.figures.inThatWeek")}
        >
          {rateBefore !== null &&
            t("dashboard.figures.rateBefore", { rate: format.incidence(rateBefore) })}
        </KeyFigure>
      )}
      <KeyFigure
        label={t("dashboard.figures.next", { date: dateOf(last + 7) })}
        value={format.spoken(rounded(nextWeek))}
        unit={unit}
      >
        <Change share={nextChange} than="expected" />
      </KeyFigure>
      <KeyFigure label={t("dashboard.figures.chance")} value={format.chance(chance)}>
        <span class="gauge" style={{ "--share": chance ?? 0 }} />
        {hasPace &&
          t(`dashboard.figures.${direction === "rising" ? "doubles" : "halves"}`, {
            count: Math.max(1, Math.round(days)),
          })}
      </KeyFigure>
    </dl>
  );
}

/** A forecast is not known to the last digit. */
export const rounded = (value: Value): Value => value && Number(value.toPrecision(3));

interface FigureProps {
  label: string;
  value: string;
  unit?: string;
  children: ComponentChildren;
}

function KeyFigure({ label, value, unit, children }: FigureProps) {
  return (
    <div>
      <dt>{label}</dt>
      <dd class="key-value">
        <strong>{value}</strong> <span>{unit}</span>
      </dd>
      <dd>{children}</dd>
    </div>
  );
}

function Change({ share, than }: { share: Value; than: "before" | "expected" }) {
  const { t, format } = useText();
  if (share === null) return t("dashboard.figures.noComparison");
  const direction = Math.abs(share) < 0.005 ? "steady" : share > 0 ? "rising" : "falling";
  return (
    <>
      <span class={`trend-word is-${direction}`}>
        <Icon name={direction} />
        {format.change(share)}
      </span>{" "}
      {t(`dashboard.figures.${than}`)}
    </>
  );
}
