import { config } from "../config";
import type { Loading, Run } from "../data/run";
import { Waiting } from "../shell/Notice";
import { useText } from "../text/text";
import { SourceFacts } from "./SourceFacts";

const STEPS = ["collect", "forecast", "ranges", "score"] as const;
const MODELS = ["ensemble", "nipa", "last-week"] as const;
const LIMITS = ["reported", "turns", "late", "small", "advice"] as const;

/** All but the source's facts can be read while the store is out of reach. */
export function About({ run }: { run: Loading<Run> }) {
  const { t, rich, maybe, modelName } = useText();
  const summary = run.data?.summary;
  const owners =
    maybe(`about.owners.${summary?.preset}`) &&
    (`about.owners.${summary?.preset}` as "about.owners.rivm");
  return (
    <>
      <div class="intro">
        <h1>{t("about.title")}</h1>
        <p>{t("about.lead")}</p>
      </div>

      <section class="chapter">
        <h2>{t("about.method.title")}</h2>
        <ol class="steps">
          {STEPS.map((step) => (
            <li key={step}>{rich(`about.method.${step}`)}</li>
          ))}
        </ol>
      </section>

      <section class="chapter">
        <h2>{t("about.models.title")}</h2>
        <dl class="terms">
          {MODELS.filter((model) => summary?.models.includes(model) ?? true).map((model) => (
            <div key={model}>
              <dt>{modelName(model)}</dt>
              <dd>{t(`about.models.${model}`)}</dd>
            </div>
          ))}
        </dl>
      </section>

      <section class="chapter">
        <h2>{t("about.limits.title")}</h2>
        <ul>
          {LIMITS.map((limit) => (
            <li key={limit}>{rich(`about.limits.${limit}`)}</li>
          ))}
        </ul>
      </section>

      <section class="chapter">
        <h2>{t("about.data")}</h2>
        <div>
          {owners && <p>{rich(owners)}</p>}
          {summary?.geography && <p>{rich(`about.geographies.${summary.geography}`)}</p>}
          {run.data ? <SourceFacts run={run.data} /> : <Waiting for={run} />}
        </div>
      </section>

      <section class="chapter">
        <h2>{t("about.credits.title")}</h2>
        <div>
          <p>{rich("about.credits.nipa")}</p>
          <p>{rich("about.credits.original")}</p>
          <p>{rich("about.credits.independent")}</p>
          <p>
            <a href={`${config.base}licences.txt`}>{t("about.credits.licences")}</a>
          </p>
        </div>
      </section>

      <section class="chapter">
        <h2>{t("about.translations.title")}</h2>
        <div>
          <dl class="facts">
            {Object.entries(config.locales).map(([code, { language }]) => (
              <div key={code} lang={code}>
                <dt>{language.name}</dt>
                <dd>{language.translators}</dd>
              </div>
            ))}
          </dl>
          <p>{rich("about.translations.add")}</p>
        </div>
      </section>
    </>
  );
}
