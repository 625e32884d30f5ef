import type { SetQuery } from "../shell/router";
import { useText } from "../text/text";
import { Switch } from "./Choices";

export function ScaleSwitch({ log, setQuery }: { log: boolean; setQuery: SetQuery }) {
  const { t } = useText();
  return (
    <Switch
      label={t("common.scale.label")}
      value={log ? "log" : "linear"}
      options={(["linear", "log"] as const).map((scale) => [scale, t(`common.scale.${scale}`)])}
      onChange={(scale) => setQuery({ scale: scale === "log" ? scale : null })}
    />
  );
}
