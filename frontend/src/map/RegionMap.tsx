import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Series } from "../data/series";
import { useText } from "../text/text";
import { FEW_REGIONS, moveByArrow } from "./keys";
import type { Atlas } from "./shapes";

export interface Picker {
  regions: Series[];
  selected: Series;
  onSelect: (name: string | null) => void;
  /** A region's CSS class, and its value in words. */
  shade: (index: number) => string;
  value?: (index: number) => string;
}

interface Props extends Picker {
  atlas: Atlas;
  /** Drawn over the regions. */
  children?: ComponentChildren;
}

/** A click, Enter or the space bar selects a region, and a second one lets it go. */
export function RegionMap({ atlas, regions, selected, onSelect, shade, value, children }: Props) {
  const { t } = useText();
  const [hovered, setHovered] = useState<number | null>(null);
  const [focused, setFocused] = useState<number | null>(null);
  const { shapes, width, height } = atlas;
  const areFew = shapes.length <= FEW_REGIONS;

  const shapeOf = (index: number | null) => shapes.find((shape) => shape.index === index);
  const tabStop = shapeOf(focused) ?? shapeOf(selected.index) ?? shapes[0];
  const nameOf = (index: number) =>
    [regions[index]?.label, value?.(index)].filter(Boolean).join(": ");
  const toggle = (index: number) =>
    onSelect(index === selected.index ? null : (regions[index]?.name ?? null));
  const onKeyDown = (event: KeyboardEvent, index: number) => {
    if (event.key !== "Enter" && event.key !== " ") return moveByArrow(event);
    event.preventDefault();
    toggle(index);
  };
  const pointed = hovered ?? focused ?? (selected.name === null ? null : selected.index);

  return (
    <div class={`map ${areFew ? "" : "map-fine"}`}>
      <p class="map-readout" aria-hidden="true">
        {pointed === null ? t("common.pickOnMap") : <strong>{nameOf(pointed)}</strong>}
      </p>
      {/* biome-ignore lint/a11y/useSemanticElements: SVG has no fieldset. */}
      <svg viewBox={`0 0 ${width} ${height}`} role="group" aria-label={t("common.map")}>
        <g class="regions" onPointerLeave={() => setHovered(null)}>
          {shapes.map((shape) => (
            // biome-ignore lint/a11y/useSemanticElements: SVG has no button.
            <path
              key={shape.index}
              d={shape.path}
              class={shade(shape.index)}
              role="button"
              tabindex={areFew || shape === tabStop ? 0 : -1}
              aria-label={nameOf(shape.index)}
              aria-pressed={shape.index === selected.index}
              onClick={() => toggle(shape.index)}
              onKeyDown={(event) => onKeyDown(event, shape.index)}
              onPointerEnter={() => setHovered(shape.index)}
              onFocus={() => setFocused(shape.index)}
              onBlur={() => setFocused(null)}
            />
          ))}
        </g>
        {/* biome-ignore lint/a11y/noAriaHiddenOnFocusable: nothing in it takes the focus. */}
        <g class="overlay" aria-hidden="true">
          <path class="outline-hover" d={shapeOf(hovered)?.path} />
          <path class="outline-halo" d={shapeOf(selected.index)?.path} />
          <path class="outline-selected" d={shapeOf(selected.index)?.path} />
          <path class="outline-halo outline-focus" d={shapeOf(focused)?.path} />
          <path class="outline-focus" d={shapeOf(focused)?.path} />
          {children}
        </g>
      </svg>
    </div>
  );
}
