import { useText } from "../text/text";
import { diamond, dot, styleOf } from "./Drawing";
import { has, type Plot } from "./rows";

const STROKE = "M1 7H23";
const BLOCK = "M1 1H23V13H1z";
const REPORTED = {
  bars: ["reported-bars", "M2 13V7h5v6zM9.5 13V1h5v12zM17 13V4h5v9z"],
  dots: ["reported-dots", dot(4, 9) + dot(12, 5) + dot(20, 8)],
  line: ["trend", STROKE],
} as const;

/** Each sample has the class of the mark that it stands for, and so its look. */
export function Legend({ plot }: { plot: Plot }) {
  const { t } = useText();
  const { rows, trails } = plot;
  const style = styleOf(plot);
  const hasBands = has(rows, "upper95");
  const forecast = has(rows, "scenario") ? "unchanged" : "forecast";
  const items = [
    has(rows, "reported") && (["reported", ...REPORTED[style]] as const),
    has(rows, "mean") && (["mean", "trend", STROKE] as const),
    has(rows, "forecast") && ([forecast, "forecast", STROKE] as const),
    has(rows, "scenario") && (["scenario", "scenario", STROKE] as const),
    !!trails?.length && (["trails", "trails", STROKE] as const),
    hasBands && (["band50", "band50", BLOCK] as const),
    hasBands && (["band95", "band95", BLOCK] as const),
    rows.some((row) => row.fault) && (["fault", "fault", diamond(12, 7)] as const),
  ].filter((item) => item !== false);

  return (
    <ul class="legend">
      {items.map(([name, mark, path]) => (
        <li key={name}>
          <svg class="drawing" width={24} height={14} aria-hidden="true">
            {name === "band50" && <path class="band95" d={path} />}
            <path class={mark} d={path} />
          </svg>
          <span>{t(`common.chart.${name}`)}</span>
        </li>
      ))}
    </ul>
  );
}
