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

export function Waiting({ for: { problem, retry } }: { for: Loading<unknown> }) {
  const { t } = useText();
  if (!problem) {
    return (
      <p class="loading" role="status">
        {t("site.loading")}
      </p>
    );
  }
  const needsReload = problem === "gone" || problem === "format";
  return (
    <div role="alert">
      <Notice title={t(`site.problems.${problem}.title`)}>
        <p>{t(`site.problems.${problem}.text`)}</p>
        <button type="button" onClick={needsReload ? () => location.reload() : retry}>
          {t("site.retry")}
        </button>
        {problem !== "gone" && <p class="small">{t(`site.problems.${problem}.operator`)}</p>}
      </Notice>
    </div>
  );
}
