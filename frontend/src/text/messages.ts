/** Finds messages in the language files. English fills any gap. */

import type english from "../../locales/en.json";
import { config, type Locale, type Messages } from "../config";

type Leaves<T> = {
  [K in keyof T & string]: T[K] extends string | { other: string } ? K : `${K}.${Leaves<T[K]>}`;
}[keyof T & string];

/** A key of en.json, such as `site.pages.about`. The compiler refuses any other. */
export type Key = Leaves<typeof english>;
export type Section = keyof typeof english;

export const localeOf = (code: string): Locale => config.locales[code] ?? config.locales.en;

function find(messages: Messages, key: string): Messages | string | undefined {
  let node: Messages | string | undefined = messages;
  for (const part of key.split(".")) {
    node = typeof node === "object" && Object.hasOwn(node, part) ? node[part] : undefined;
  }
  return node;
}

/** The message, in its plural `form` if it has several. */
export function lookUp(code: string, key: string, form = "other"): string | undefined {
  for (const locale of [localeOf(code), config.locales.en]) {
    const node = find(locale, key);
    const message = typeof node === "object" ? node[form] || node.other : node;
    if (message && typeof message === "string") return message;
  }
  return undefined;
}

function covers(own: Messages | string | undefined, model: Messages | string | undefined): boolean {
  if (typeof model !== "object" || typeof own !== "object") return Boolean(own);
  // Languages differ in their plural forms, but each has `other`.
  const keys = "other" in model ? ["other"] : Object.keys(model);
  return keys.every((key) => covers(own[key], model[key]));
}

export function translates(code: string, sections: Section[]): boolean {
  return sections.every((section) => covers(localeOf(code)[section], config.locales.en[section]));
}

/** The first of the browser's languages that the site speaks. */
export function browserLanguage(): string {
  const codes = Object.keys(config.locales);
  const base = (tag: string) => tag.toLowerCase().split("-")[0];
  for (const tag of navigator.languages) {
    const match =
      codes.find((code) => code.toLowerCase() === tag.toLowerCase()) ??
      codes.find((code) => base(code) === base(tag));
    if (match) return match;
  }
  return "en";
}
