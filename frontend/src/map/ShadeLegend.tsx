import { range } from "d3-array";
import { useText } from "../text/text";
import { shadeOfBand } from "./classes";

export function ShadeLegend({ limits, hasUnknown }: { limits: number[]; hasUnknown: boolean }) {
  const { t, format } = useText();
  const labels = limits.map((limit) => format.tick(limit, limits.at(-1) ?? 0));
  return (
    <div class="shades" role="img" aria-label={t("common.shades", { limits: labels.join("; ") })}>
      {range(limits.length + 1).map((band) => (
        <span key={band} class={shadeOfBand(band, limits)}>
          <span>{labels[band]}</span>
        </span>
      ))}
      {hasUnknown && (
        <span class="shade-none">
          <span>{t("common.noData")}</span>
        </span>
      )}
    </div>
  );
}
