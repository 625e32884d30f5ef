/** The address bar is the state of the view: the path names the page, the query all else. */

import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { config } from "../config";

export const PAGES = [
  "dashboard",
  "accuracy",
  "network",
  "scenarios",
  "downloads",
  "about",
] as const;
export type Page = (typeof PAGES)[number] | "missing";

/** `null` removes a key, which is how a default stays out of the link. */
export type SetQuery = (changes: Record<string, string | null>) => void;

export interface Route {
  page: Page;
  query: URLSearchParams;
  setQuery: SetQuery;
  /** The attributes of a link to another page, which keeps the chosen region. */
  linkTo: (page: Page) => { href: string; onClick: (event: MouseEvent) => void };
}

// Browsers refuse more than a few changes of address a second, and a slider makes sixty.
const ADDRESS_PAUSE_MS = 350;

function currentPlace(): { page: Page; query: URLSearchParams } {
  const path = location.pathname.slice(config.base.length);
  const name = path.replace(/(^|\/)index\.html$|\.html$|\/$/, "") || "dashboard";
  const page = PAGES.find((one) => one === name) ?? "missing";
  return { page, query: new URLSearchParams(location.search) };
}

const search = (query: URLSearchParams) => (String(query) ? `?${query}` : "");

export function useRoute(): Route {
  const [{ page, query }, setPlace] = useState(currentPlace);
  const writtenAt = useRef(Number.NEGATIVE_INFINITY);
  const pending = useRef(0);

  useEffect(() => {
    const follow = () => {
      clearTimeout(pending.current);
      setPlace(currentPlace());
    };
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  const setQuery = useCallback<SetQuery>((changes) => {
    setPlace((place) => {
      const query = new URLSearchParams(place.query);
      for (const [key, value] of Object.entries(changes)) {
        if (value === null) query.delete(key);
        else query.set(key, value);
      }
      const write = () => {
        writtenAt.current = performance.now();
        history.replaceState(null, "", location.pathname + search(query));
      };
      clearTimeout(pending.current);
      const wait = writtenAt.current + ADDRESS_PAUSE_MS - performance.now();
      if (wait > 0) pending.current = setTimeout(write, wait);
      else write();
      return { ...place, query };
    });
  }, []);

  const linkTo = (target: Page) => {
    const kept = new URLSearchParams([...query].filter(([key]) => key === "region"));
    const href = config.base + (target === "dashboard" ? "" : `${target}/`) + search(kept);
    const onClick = (event: MouseEvent) => {
      if (event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      clearTimeout(pending.current);
      history.replaceState(null, "", location.pathname + search(query));
      history.pushState(null, "", href);
      setPlace(currentPlace());
      scrollTo(0, 0);
      document.getElementById("main")?.focus({ preventScroll: true });
    };
    return { href, onClick };
  };

  return { page, query, setQuery, linkTo };
}

/** The query's value for `key` if it is one of `choices`. A link may be old, or edited by hand. */
export function oneOf<T extends string>(
  query: URLSearchParams,
  key: string,
  choices: readonly T[],
) {
  return choices.find((choice) => choice === query.get(key));
}
