/** The form's units: who comes, when, and from where. */
import { Plus, X } from "lucide-preact";
import { enter, entered, errors, preview, type UnitRow } from "../../state/form";
import { catalogue, setup } from "../../state/session";
import { Badge, typeName } from "../Badge";
import { Button } from "../controls";
import { Text, Wrong } from "./Entry";

const COLUMNS = [
  { key: "name", title: "Name", example: "Automatic" },
  { key: "arrives", title: "Arrives", example: "At once" },
  { key: "base", title: "Base", example: "Near the fire" },
] as const;

export function Roster() {
  const { units: rows, released, edits } = entered.value;
  const known = (preview.value?.units ?? []).filter(({ name }) => !released.includes(name));
  const own = edits ? setup.value?.types.map(({ key }) => key) : undefined;
  const types = (own ?? Object.keys(catalogue.value?.unit_types ?? {})).filter(
    (type) => type !== "team", // The article's ideal team is for research.
  );
  const shown = [
    ...known.map((unit) => ({ unit, at: rows.findIndex(({ was }) => was === unit.name) })),
    ...rows.flatMap((row, at) => (row.was ? [] : [{ unit: undefined, at }])),
  ];
  const remove = (at: number, was?: string) => {
    const units = rows.filter((_, index) => index !== at);
    enter({ units, released: was ? [...released, was] : released });
    errors.value = Object.fromEntries(
      Object.entries(errors.value).filter(([name]) => !name.startsWith("units.")),
    );
  };
  return (
    <fieldset>
      <legend>Units</legend>
      <ul class="roster wide">
        {shown.length > 0 && (
          <li aria-hidden="true">
            <span />
            {COLUMNS.map(({ title }) => (
              <small key={title}>{title}</small>
            ))}
          </li>
        )}
        {shown.map(({ unit, at }, number) => {
          const row: UnitRow = rows[at] ?? { was: unit?.name };
          const type = unit?.type ?? row.type ?? "";
          const title = unit?.name ?? `new ${typeName(type)}, row ${number + 1}`;
          const set = (change: UnitRow) =>
            enter({ units: rows.toSpliced(at < 0 ? rows.length : at, 1, { ...row, ...change }) });
          return (
            <li key={title}>
              <Badge type={type} />
              {COLUMNS.map(({ key, title: column, example }) => (
                <Text
                  key={key}
                  aria-label={`${column}: ${title}`}
                  aria-invalid={`units.${at}.${key}` in errors.value}
                  placeholder={key === "name" ? typeName(type) : example}
                  value={row[key] ?? unit?.[key] ?? ""}
                  onType={(text) => set({ [key]: text })}
                />
              ))}
              <Button
                kind="quiet"
                icon={X}
                label={`Remove ${title}`}
                onClick={() => remove(at, unit?.name)}
              />
              {COLUMNS.map(({ key }) => (
                <Wrong key={key} name={`units.${at}.${key}`} />
              ))}
            </li>
          );
        })}
      </ul>
      <div class="row wide">
        {types.map((type) => (
          <Button key={type} icon={Plus} onClick={() => enter({ units: [...rows, { type }] })}>
            {typeName(type)}
          </Button>
        ))}
      </div>
    </fieldset>
  );
}
