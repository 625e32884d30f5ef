/** What every page says first: how old the data is, and whether to trust that it is current. */

import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "../controls/Icon";
import { parseDay } from "../data/days";
import { ageInDays, healthOf, lastSignOfLife } from "../data/health";
import type { Run } from "../data/run";
import { useText } from "../text/text";

const ICONS = { stopped: "warning", failing: "warning", quiet: "clock", ended: "archive" } as const;

export function DataStatus({ run }: { run: Run }) {
  const { t, rich, maybe, format } = useText();
  const { stamp, heartbeat, seenAt, summary } = run;
  const health = healthOf(stamp, heartbeat, seenAt);
  const slots = {
    date: format.date(parseDay(stamp.last_date)),
    time: format.instant(lastSignOfLife(stamp, heartbeat)),
    count: ageInDays(stamp, seenAt),
  };
  // A simulation has no source that could fall silent.
  const isExpected = stamp.simulated && (health === "quiet" || health === "ended");

  return (
    <>
      <p class="freshness">
        <span>{rich("site.lastDate", slots)}</span>{" "}
        <span>{t("site.updated", { time: format.instant(stamp.updated_at) })}</span>
      </p>
      {stamp.simulated && (
        <Banner kind="simulated" icon="flask" title={t("site.simulated.title")}>
          {t("site.simulated.text")}
        </Banner>
      )}
      {health !== "fresh" && !isExpected && (
        <Banner kind={health} icon={ICONS[health]} title={t(`site.health.${health}.title`)}>
          {(health === "ended" && maybe(`words.presets.${summary.preset}.ended`, slots)) ||
            t(`site.health.${health}.text`, slots)}
        </Banner>
      )}
    </>
  );
}

interface Props {
  kind: string;
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}

export function Banner({ kind, icon, title, children }: Props) {
  return (
    <div class={`banner banner-${kind}`} role="status">
      <Icon name={icon} />
      <p>
        <strong>{title}</strong> {children}
      </p>
    </div>
  );
}
