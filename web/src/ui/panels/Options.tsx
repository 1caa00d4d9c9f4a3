/** The plans of this step, and ways to try another without changing the incident. */
import { Columns3, Plus, Spline } from "lucide-preact";
import { useState } from "preact/hooks";
import { figure } from "../../figures";
import {
  current,
  isForecasting,
  makeOutlook,
  options,
  outlook,
  picked,
} from "../../state/forecast";
import { dialog, tool } from "../../state/screen";
import { typeName } from "../Badge";
import { Button, Section } from "../controls";
import type { Shown } from "./shown";

function compare(): void {
  dialog.value = { kind: "compare" };
}

export function Options({ frame, setup }: Shown) {
  const [type, setType] = useState("helicopter");
  const [chosen, setUnit] = useState("");
  const { units } = frame;
  const builder =
    units.find(({ name }) => name === chosen) ?? units.find(({ type }) => type === "bulldozer");
  const unit = (builder ?? units[0])?.name;
  const tryMore = async () =>
    (await makeOutlook([{ kind: "muster", type, change: 1 }])) && compare();
  return (
    <Section title="Compare">
      {options.value.length > 1 && (
        <>
          <div class="options" role="radiogroup" aria-label="Plan on the map">
            {options.value.map(({ plan, name, effects }) => (
              <label key={plan} class="check">
                <input
                  type="radio"
                  name="plan"
                  checked={plan === outlook.value?.plan}
                  onChange={() => (picked.value = plan)}
                />
                <span>
                  {name} {plan === current.value?.plan && <small>in force</small>}
                </span>
                <small>loss {figure(effects.loss?.after.mean ?? 0)}</small>
              </label>
            ))}
          </div>
          <Button icon={Columns3} onClick={compare}>
            Side by side
          </Button>
        </>
      )}
      <div class="trial">
        <Button icon={Plus} disabled={isForecasting.value} onClick={tryMore}>
          Try one more
        </Button>
        <select
          aria-label="Type to try"
          value={type}
          onChange={(e) => setType(e.currentTarget.value)}
        >
          {setup.types.map(({ key }) => (
            <option key={key} value={key}>
              {typeName(key)}
            </option>
          ))}
        </select>
        {unit && (
          <>
            <Button
              icon={Spline}
              disabled={isForecasting.value}
              onClick={() => (tool.value = { kind: "order", unit, task: "line", isTrial: true })}
            >
              Try my own line
            </Button>
            <select
              aria-label="Unit to build it"
              value={unit}
              onChange={(e) => setUnit(e.currentTarget.value)}
            >
              {units.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </>
        )}
      </div>
    </Section>
  );
}
