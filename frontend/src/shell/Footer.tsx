import type { Summary } from "../data/contract";
import type { Run } from "../data/run";
import { useText } from "../text/text";
import type { Route } from "./router";

export const creditOf = ({ source }: Summary): string => source.publisher ?? source.name;

export function Footer({ route, run }: { route: Route; run?: Run }) {
  const { t } = useText();
  return (
    <footer class="colophon">
      <p>
        {run && `${t("common.source", { source: creditOf(run.summary) })} `}
        {t("site.disclaimer")} <a {...route.linkTo("about")}>{t("site.method")}</a>
      </p>
      <p>{t("site.privacy")}</p>
    </footer>
  );
}
