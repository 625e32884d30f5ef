import { FORMAT } from "./contract";

export type Problem = "missing" | "failed" | "format" | "unreadable";

export class LoadError extends Error {
  constructor(readonly problem: Problem) {
    super(problem);
  }
}

const PATIENCE_MS = 30_000;

export const problemOf = (error: unknown): Problem =>
  error instanceof LoadError ? error.problem : "unreadable";

/** One of the worker's JSON files. Only a server's silence times out; a slow download does not. */
export async function request<T>(url: string, cache: RequestCache = "default"): Promise<T> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS);
  const fail = (): never => {
    throw new LoadError("failed");
  };
  const response = await fetch(url, { cache, credentials: "omit", signal: abort.signal })
    .catch(fail)
    .finally(() => clearTimeout(timer));

  // S3 answers 403 for a missing file, unless the reader may list the bucket.
  if (response.status === 403 || response.status === 404) throw new LoadError("missing");
  if (!response.ok) fail();

  const file = JSON.parse(await response.text().catch(fail));
  if (file.format !== FORMAT) throw new LoadError(file.format == null ? "unreadable" : "format");
  return file;
}
