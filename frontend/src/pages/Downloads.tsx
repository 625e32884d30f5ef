import { Icon } from "../controls/Icon";
import type { Note, Summary } from "../data/contract";
import { parseDay } from "../data/days";
import type { Run } from "../data/run";
import { useText } from "../text/text";
import type { PageProps } from "./page";
import { SourceFacts } from "./SourceFacts";

const CASES = ["date", "region", "cases"];
const FORECAST = [
  "origin",
  "date",
  "region",
  "model",
  "horizon",
  "forecast",
  "lower95, upper95",
  "lower50, upper50",
];

/** The columns of each file, by its name up to the first dot. */
const COLUMNS: Record<string, string[]> = {
  cases: CASES,
  forecast: FORECAST,
  total_cases: CASES,
  total_forecast: FORECAST,
  outlook: [
    "origin",
    "region",
    "model",
    "this_week",
    "next_week",
    "growth_rate",
    "doubling_days",
    "chance_of_rise",
  ],
  track_record: [...FORECAST, "issued", "issued_at"],
  scores: [
    "model",
    "horizon",
    "n",
    "mae",
    "smape",
    "wis",
    "log_wis",
    "coverage50, coverage95",
    "bias",
    "relative_*",
  ],
  faults: ["date", "region", "kind", "reported", "used"],
  fit: ["region", "delta", "rho", "cv_error"],
};
const STABLE = ["cases.csv", "forecast.csv"];

/** The steps of cleaning that this kind of source goes through. */
function stepsOf({ cleaning, geography }: Summary) {
  const merge = geography ? (["merge"] as const) : [];
  const sum = geography === "provinces" ? (["sum"] as const) : [];
  if (cleaning === "samples") return ["weekly", "groups", "blank"] as const;
  if (cleaning === "per-day") return [...sum, "negative"] as const;
  if (cleaning === "cumulative")
    return ["fill", ...merge, ...sum, "difference", "negative"] as const;
  return ["blank", "total", "negative"] as const;
}

const stemOf = (file: string) => file.split(".")[0] ?? file;

export function Downloads({ run }: PageProps) {
  const { t, rich } = useText();
  const { downloads, notes } = run.summary;
  // The worker notes a merger once for each province.
  const distinct = [...new Map(notes.map((note) => [`${note.kind} ${note.date}`, note])).values()];
  const order = Object.keys(COLUMNS).toReversed();
  const files = downloads.toSorted((a, b) => order.indexOf(stemOf(b)) - order.indexOf(stemOf(a)));
  return (
    <>
      <div class="intro">
        <h1>{t("downloads.title")}</h1>
        <p>{t("downloads.lead")}</p>
      </div>

      <section class="chapter">
        <h2>{t("downloads.source")}</h2>
        <SourceFacts run={run} />
      </section>

      <section class="chapter">
        <h2>{t("downloads.filesTitle")}</h2>
        <ul class="files">
          {files.map((file) => (
            <File key={file} run={run} name={file} />
          ))}
        </ul>
      </section>

      <section class="chapter">
        <h2>{t("downloads.stable.title")}</h2>
        <div>
          <p>{t("downloads.stable.text")}</p>
          {STABLE.map((file) => new URL(run.publicUrl + file, location.href).href).map((url) => (
            <p key={url}>
              <a href={url}>
                <code>{url}</code>
              </a>
            </p>
          ))}
        </div>
      </section>

      <section class="chapter">
        <h2>{t("downloads.cleaning.title")}</h2>
        <div>
          <ol class="steps">
            {stepsOf(run.summary).map((step) => (
              <li key={step}>{rich(`downloads.cleaning.${step}`)}</li>
            ))}
          </ol>
          <p>{t("downloads.cleaning.faults")}</p>
          {notes.length > 0 && <h3>{t("downloads.notesTitle")}</h3>}
          <ul>
            {distinct.map((note) => (
              <CleaningNote key={note.message} note={note} />
            ))}
          </ul>
        </div>
      </section>
    </>
  );
}

function File({ run, name }: { run: Run; name: string }) {
  const { t, maybe } = useText();
  const stem = stemOf(name);
  const columns = [...(COLUMNS[stem] ?? []), ...(run.stamp.simulated ? ["simulated"] : [])];
  return (
    <li>
      <a class="button" href={run.runUrl + encodeURIComponent(name)} download={name}>
        <Icon name="download" />
        {name}
      </a>
      <p>{maybe(`downloads.files.${stem}`)}</p>
      <details open={STABLE.includes(name)}>
        <summary>{t("downloads.columnsOf", { file: name })}</summary>
        <dl class="facts">
          {columns.map((column) => (
            <div key={column}>
              <dt>
                <code>{column}</code>
              </dt>
              <dd>{maybe(`downloads.columns.${column.match(/^[\w*]+/)}`)}</dd>
            </div>
          ))}
        </dl>
      </details>
    </li>
  );
}

/** In the reader's language if the site knows the note, and else as the worker wrote it. */
function CleaningNote({ note }: { note: Note }) {
  const { maybe, format } = useText();
  const date = note.date ? format.date(parseDay(note.date)) : undefined;
  const sentence = maybe(`downloads.notes.${note.kind}`, { date, count: note.count ?? undefined });
  if (!sentence || /\{(date|count)\}/.test(sentence)) return <li lang="en">{note.message}</li>;
  return <li>{sentence}</li>;
}
