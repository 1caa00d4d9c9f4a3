import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { measure } from "../../format";
import { commitField, enter, entered, errors, preview } from "../../state/form";
import { catalogue } from "../../state/session";

/** What is wrong with a field, beside it. */
export function Wrong({ name, id }: { name: string; id?: string }) {
  const message = errors.value[name];
  return message ? (
    <p class="wrong" role="alert" id={id}>
      {message}
    </p>
  ) : null;
}

type Props = {
  name: string;
  label?: string;
  unit?: string;
  example?: string;
  help?: string;
  list?: string;
  wide?: boolean;
  children?: ComponentChildren;
};

/** Text that is not a number goes on as it is, for the server to refuse. */
function scaled(text: string, factor: number, decimals: number): string {
  const value = Number(text.replace(",", "."));
  if (factor === 1 || !text.trim() || Number.isNaN(value)) return text;
  return String(Number((value * factor).toFixed(decimals)));
}

/** One field. It shows what was typed, or else what the files or the incident say. */
export function Entry({ name, unit, example, list, wide, children, ...given }: Props) {
  const id = useId();
  const field = catalogue.value?.fields.find((one) => one.name === name);
  const { symbol, factor } = name === "wind_speed" ? measure("speed") : { symbol: unit, factor: 1 };
  const typed = entered.value.fields[name];
  const set = (text: string) => enter({ fields: { ...entered.value.fields, [name]: text } });
  const shared = {
    id,
    "aria-invalid": name in errors.value,
    "aria-describedby": `${id}-wrong ${id}-help`,
  };
  const value = scaled(typed ?? preview.value?.values[name] ?? "", factor, 1);
  return (
    <div class={wide ? "entry wide" : "entry"}>
      <span>
        <label for={id}>{given.label ?? field?.label}</label> <small>{symbol}</small>
      </span>
      {field?.choices.length ? (
        <select
          {...shared}
          value={typed ?? ""}
          onChange={({ currentTarget }) => {
            set(currentTarget.value);
            commitField();
          }}
        >
          {["", ...field.choices].map((choice) => (
            <option key={choice} value={choice}>
              {choice || "Work it out"}
            </option>
          ))}
        </select>
      ) : (
        <Text
          {...shared}
          value={value}
          list={list}
          placeholder={example}
          onType={(text) => set(scaled(text, 1 / factor, 3))}
          onDone={commitField}
        />
      )}
      <Wrong name={name} id={`${id}-wrong`} />
      <small id={`${id}-help`}>{given.help ?? field?.help}</small>
      {children}
    </div>
  );
}

type TextProps = {
  value: string;
  list?: string;
  placeholder?: string;
  onType: (text: string) => void;
  onDone?: () => void;
};

/** While it is being typed in, nothing else writes to it. */
export function Text({ value, onType, onDone, ...rest }: TextProps) {
  const [draft, setDraft] = useState<string | null>(null);
  const leave = () => {
    if (draft !== null) onDone?.();
    setDraft(null);
  };
  return (
    <input
      {...rest}
      type="text"
      maxLength={120}
      autocomplete="off"
      value={draft ?? value}
      onInput={({ currentTarget }) => {
        setDraft(currentTarget.value);
        onType(currentTarget.value);
      }}
      onBlur={leave}
    />
  );
}
