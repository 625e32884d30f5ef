import type { Route } from "../shell/router";
import { useText } from "../text/text";

export function Missing({ route }: { route: Route }) {
  const { t } = useText();
  return (
    <div class="intro">
      <h1>{t("missing.title")}</h1>
      <p>{t("missing.text")}</p>
      <p>
        <a {...route.linkTo("dashboard")}>{t("missing.home")}</a>
      </p>
    </div>
  );
}
