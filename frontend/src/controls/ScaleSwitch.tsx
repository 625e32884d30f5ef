import type { SetQuery } from "../shell/router";
import { useText } from "../text/text";
import { Switch } from "./Choices";

interface Props {
  log: boolean;
  usual: "linear" | "log";
  setQuery: SetQuery;
}

export function ScaleSwitch({ log, usual, setQuery }: Props) {
  const { t } = useText();
  return (
    <Switch
      label={t("common.scale.label")}
      value={log ? "log" : "linear"}
      options={(["linear", "log"] as const).map((scale) => [scale, t(`common.scale.${scale}`)])}
      onChange={(scale) => setQuery({ scale: scale === usual ? null : scale })}
    />
  );
}
