import type { ComponentChildren } from "preact";
import type { Network } from "../../data/contract";
import { type Run, useFile } from "../../data/run";
import { Notice, Waiting } from "../../shell/Notice";
import { useText } from "../../text/text";

interface Props {
  run: Run;
  children: (network: Network) => ComponentChildren;
}

/** Shows its content once NIPA's fit has loaded, or says why there is none. */
export function WithNetwork({ run, children }: Props) {
  const { t } = useText();
  const hasNipa = run.summary.models.includes("nipa");
  const file = useFile<Network>(run, "network.json", hasNipa);
  if (!hasNipa) {
    return (
      <Notice title={t("common.noNipa.title")}>
        <p>{t("common.noNipa.text")}</p>
      </Notice>
    );
  }
  return file.data ? children(file.data) : <Waiting for={file} />;
}
