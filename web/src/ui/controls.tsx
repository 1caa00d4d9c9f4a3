import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import type { Measure } from "../format";

type ButtonProps = {
  icon?: LucideIcon;
  /** The name of a button that shows only its icon, or more about one that has words. */
  label?: string;
  kind?: "primary" | "quiet";
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => unknown;
  children?: ComponentChildren;
};

export function Button({ icon: Icon, label, kind, pressed, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${kind ?? ""} ${children ? "" : "square"}`}
      title={label}
      aria-label={children ? undefined : label}
      aria-pressed={pressed}
      {...rest}
    >
      {Icon && <Icon size={16} />}
      {children}
    </button>
  );
}

type ChoiceProps<T> = {
  label: string;
  options: Record<T & string, string>;
  value: T | undefined;
  onChange: (value: T) => void;
};

/** A few options side by side. */
export function Choice<T extends string>({ label, options, value, onChange }: ChoiceProps<T>) {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as T[]).map((key) => (
        <label key={key}>
          <input type="radio" name={name} checked={key === value} onChange={() => onChange(key)} />
          <span>{options[key]}</span>
        </label>
      ))}
    </div>
  );
}

type SelectProps = {
  label: string;
  options: [value: string, name: string][];
  value: string;
  onChange: (value: string) => unknown;
};

export function Select({ label, options, value, onChange }: SelectProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([key, name]) => (
          <option key={key} value={key}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

type NumberProps = {
  label: string;
  value: number;
  unit?: string | Measure;
  min?: number | null;
  max?: number | null;
  help?: string;
  onChange: (value: number) => unknown;
};

/** `value` and its limits are in the server's units. A refused value springs back. */
export function NumberField({ label, value, unit = "", min, max, help, onChange }: NumberProps) {
  const id = useId();
  const [draft, setDraft] = useState<string | null>(null);
  const { symbol, factor } = typeof unit === "string" ? { symbol: unit, factor: 1 } : unit;
  const rounded = (number: number) => Number((number * factor).toPrecision(factor === 1 ? 4 : 3));
  const commit = async (input: HTMLInputElement) => {
    if (!input.reportValidity()) return;
    const typed = input.value;
    await onChange(input.valueAsNumber / factor);
    setDraft((now) => (now === typed ? null : now));
  };
  return (
    <div class="field" title={help}>
      <label for={id}>{label}</label>
      <span class="number">
        <input
          id={id}
          type="number"
          step="any"
          required
          min={min == null ? undefined : rounded(min)}
          max={max == null ? undefined : rounded(max)}
          value={draft ?? rounded(value)}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => commit(event.currentTarget)}
          onBlur={(event) => event.currentTarget.validity.valid || setDraft(null)}
        />
        <span>{symbol}</span>
      </span>
    </div>
  );
}

type CheckProps = { label: string; checked: boolean; onChange: (checked: boolean) => unknown };

export function Check({ label, checked, onChange }: CheckProps) {
  const [draft, setDraft] = useState<boolean | null>(null);
  const commit = async (wanted: boolean) => {
    setDraft(wanted);
    await onChange(wanted);
    setDraft(null);
  };
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={draft ?? checked}
        onChange={(e) => commit(e.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

type SentencesProps = { title: string; sentences?: readonly string[]; open?: boolean };

export function Sentences({ title, sentences, open }: SentencesProps) {
  if (!sentences?.length) return null;
  return (
    <details open={open}>
      <summary>{title}</summary>
      <ul class="note bullets">
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </details>
  );
}
