import type { ComponentChildren } from "preact";
import type { Loading } from "../data/run";
import { useText } from "../text/text";

/** Stands where content would be, and says why there is none. */
export function Notice({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="notice">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

interface Props {
  for: Loading<unknown>;
  /** Whether it is the run itself that is awaited, rather than one more of its files. */
  isRun?: boolean;
}

export function Waiting({ for: { problem, retry }, isRun = false }: Props) {
  const { t } = useText();
  if (!problem) {
    return (
      <p class="loading" role="status">
        {t("site.loading")}
      </p>
    );
  }
  // A run's file goes missing when the run is pruned; only a reload finds the live one.
  const kind = problem === "missing" && !isRun ? "gone" : problem;
  const needsReload = kind === "gone" || kind === "format";
  return (
    <div role="alert">
      <Notice title={t(`site.problems.${kind}.title`)}>
        <p>{t(`site.problems.${kind}.text`)}</p>
        <button type="button" onClick={needsReload ? () => location.reload() : retry}>
          {t("site.retry")}
        </button>
        {isRun && kind !== "gone" && <p class="small">{t(`site.problems.${kind}.operator`)}</p>}
      </Notice>
    </div>
  );
}
