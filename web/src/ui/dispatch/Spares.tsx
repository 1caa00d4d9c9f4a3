/** The units that no fire has yet. */
import { FolderOpen, MapPin, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { duration } from "../../format";
import { chooseFiles } from "../../state/data";
import { brief, changeSpare, openFires, rebrief } from "../../state/dispatch";
import { tool } from "../../state/screen";
import { catalogue } from "../../state/session";
import { Badge, typeName } from "../Badge";
import { Button, NumberField, Section, Select } from "../controls";

export function Spares() {
  const [type, setType] = useState("helicopter");
  const [count, setCount] = useState(1);
  const { units, incidents, reserve } = brief.value;
  const targets = openFires.value.filter(({ id }) => incidents.includes(id));
  return (
    <>
      <Section title="Units to hand out">
        <ul class="spares">
          {units.map(({ name, type, pinned_to, ready_minutes }) => (
            <li key={name}>
              <Badge type={type} pinned={!!pinned_to} />
              <span>
                {name} {ready_minutes > 0 && <small>in {duration(ready_minutes)}</small>}
              </span>
              <select
                aria-label={`Where ${name} goes`}
                value={pinned_to ?? ""}
                onChange={(e) => changeSpare(name, { pinned_to: e.currentTarget.value || null })}
              >
                <option value="">Any fire</option>
                {targets.map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
              <Button
                kind="quiet"
                icon={X}
                label={`Remove ${name}`}
                onClick={() => changeSpare(name)}
              />
            </li>
          ))}
        </ul>
        <Select
          label="Type to add"
          options={Object.keys(catalogue.value?.unit_types ?? {}).map((key) => [
            key,
            typeName(key),
          ])}
          value={type}
          onChange={setType}
        />
        <NumberField
          label="How many"
          min={1}
          max={100}
          value={count}
          onChange={(value) => setCount(Math.round(value))}
        />
        <div class="row">
          <Button icon={MapPin} onClick={() => (tool.value = { kind: "base", type, count })}>
            Place on the map
          </Button>
          <Button icon={FolderOpen} disabled={!incidents.length} onClick={chooseFiles}>
            From a file
          </Button>
        </div>
      </Section>
      {units.length > 0 && (
        <Section title="Keep in reserve">
          {[...Map.groupBy(units, ({ type }) => type)].map(([type, own]) => (
            <NumberField
              key={type}
              label={typeName(type)}
              min={0}
              max={own.length}
              value={reserve[type] ?? 0}
              onChange={(kept) => rebrief({ reserve: { ...reserve, [type]: Math.round(kept) } })}
            />
          ))}
        </Section>
      )}
    </>
  );
}
