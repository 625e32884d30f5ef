import { max } from "d3-array";
import { area } from "d3-shape";
import type { Value } from "../data/contract";

/** A small trend line, from zero to its own peak. It stretches to the size that CSS gives it. */
export function Sparkline({ values }: { values: Value[] }) {
  const peak = max(values, (value) => value) || 1;
  const shape = area<Value>()
    .x((_, index) => (100 * index) / Math.max(1, values.length - 1))
    .y0(30)
    .y1((value) => 29 - (27 * (value ?? 0)) / peak)
    .defined((value) => value !== null)
    .digits(1);
  return (
    <svg class="sparkline" viewBox="0 0 100 30" preserveAspectRatio="none" aria-hidden="true">
      <path d={shape(values) ?? ""} />
      <path d={shape.lineY1().digits(1)(values) ?? ""} />
    </svg>
  );
}
