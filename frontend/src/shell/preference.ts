import { useState } from "preact/hooks";

/** One of `choices`, kept until the tab closes. Where storage is blocked, until the page does. */
export function usePreference<T extends string>(name: string, choices: readonly T[]) {
  const key = `nipacast.${name}`;
  const [chosen, setChosen] = useState(() => {
    try {
      return choices.find((choice) => choice === sessionStorage.getItem(key));
    } catch {
      return undefined;
    }
  });
  const choose = (choice: T) => {
    setChosen(choice);
    try {
      sessionStorage.setItem(key, choice);
    } catch {
      // The state above holds it.
    }
  };
  return [chosen, choose] as const;
}
