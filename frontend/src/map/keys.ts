import { least } from "d3-array";

const DIRECTIONS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Up to this many regions are each a stop for the Tab key. More share one stop. */
export const FEW_REGIONS = 20;

function centreOf(element: Element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { element, x: left + width / 2, y: top + height / 2 };
}

/** Lets an arrow key move the focus to the nearest sibling that lies in its direction. */
export function moveByArrow(event: KeyboardEvent): void {
  const direction = DIRECTIONS[event.key];
  if (!direction || !(event.target instanceof Element)) return;
  event.preventDefault();

  const [dx, dy] = direction;
  const from = centreOf(event.target);
  const siblings = [...(event.target.parentElement?.children ?? [])].map(centreOf);
  const ahead = siblings
    .map(({ element, x, y }) => ({
      element,
      along: (x - from.x) * dx + (y - from.y) * dy,
      aside: Math.abs((x - from.x) * dy - (y - from.y) * dx),
    }))
    .filter(({ along }) => along > 0.5);
  (
    least(ahead, ({ along, aside }) => along + 2 * aside)?.element as HTMLElement | undefined
  )?.focus();
}
