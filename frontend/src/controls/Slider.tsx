import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

interface Props {
  label: string;
  value: number;
  /** The value in words, for the eye and for a screen reader. */
  text: string;
  min: number;
  max: number;
  step?: number;
  onChange: (value: number) => void;
  onFocus?: () => void;
  /** What stands under the track. */
  children?: ComponentChildren;
}

export function Slider(props: Props) {
  const { label, value, text, min, max, step = 1, onChange, onFocus, children } = props;
  const id = useId();
  return (
    <div class="slider">
      <label for={id}>{label}</label>
      <strong aria-hidden="true">{text}</strong>
      <input
        id={id}
        type="range"
        {...{ min, max, step, value, onFocus }}
        aria-valuetext={text}
        style={{ "--filled": (value - min) / (max - min || 1) }}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <p>{children}</p>
    </div>
  );
}
