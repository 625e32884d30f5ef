import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useText } from "../text/text";

/** A table that scrolls, also by keyboard, where the screen is too small for it. */
export function Table({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: WCAG asks it of whatever scrolls.
    <section class="scroller" aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}

export function Headings({ of }: { of: (string | false)[] }) {
  return (
    <thead>
      <tr>
        {of.map(
          (heading) =>
            heading && (
              <th key={heading} scope="col">
                {heading}
              </th>
            ),
        )}
      </tr>
    </thead>
  );
}

const LONG_LIST = 60;
const OPENING = 20;

/** Cuts a very long list short, and gives the button that shows the rest. */
export function useShortened<T>(items: T[]): [T[], ComponentChildren] {
  const { t } = useText();
  const [whole, setWhole] = useState(false);
  if (items.length <= LONG_LIST) return [items, null];
  return [
    whole ? items : items.slice(0, OPENING),
    <button key="more" type="button" class="more" onClick={() => setWhole(!whole)}>
      {whole ? t("common.showFewer") : t("common.showAll", { count: items.length })}
    </button>,
  ];
}
