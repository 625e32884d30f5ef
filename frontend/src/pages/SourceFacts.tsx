import { parseDay } from "../data/days";
import type { Run } from "../data/run";
import { useText } from "../text/text";

/** Whose data this is, on which terms, and how recent. */
export function SourceFacts({ run: { summary, stamp } }: { run: Run }) {
  const { t, format } = useText();
  const { name, url, publisher, licence } = summary.source;
  const [from, to] = [summary.first_date, summary.last_date].map(parseDay).map(format.date);
  const facts = [
    ["name", url && /^https?:\/\//i.test(url) ? <a href={url}>{name}</a> : name],
    ["publisher", publisher],
    ["licence", licence ?? t("common.facts.noLicence")],
    ["period", t("common.fromTo", { from, to })],
    ["updated", format.instant(stamp.updated_at)],
  ] as const;
  return (
    <dl class="facts">
      {facts.map(
        ([key, value]) =>
          value && (
            <div key={key}>
              <dt>{t(`common.facts.${key}`)}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
