import { Minus, Plus } from "lucide-preact";
import { edit } from "../../state/changes";
import { Badge, typeName } from "../Badge";
import { Button, NumberField, Section } from "../controls";
import { configure } from "./FirePanel";
import { PlannerForm } from "./PlannerForm";
import type { Shown } from "./shown";
import { Units } from "./Units";

export function ResourcesPanel({ frame, setup }: Shown) {
  return (
    <>
      <Section title="Available">
        <ul class="counts">
          {setup.types.map(({ key: type }) => {
            const count = frame.units.filter((unit) => unit.type === type).length;
            const name = typeName(type);
            return (
              <li key={type}>
                <Badge type={type} />
                <span>{name}</span>
                <Button
                  icon={Minus}
                  label={`Release one: ${name}`}
                  disabled={!count}
                  onClick={() => edit({ kind: "muster", type, change: -1 })}
                />
                <output aria-label={`Number: ${name}`}>{count}</output>
                <Button
                  icon={Plus}
                  label={`Add one: ${name}`}
                  onClick={() => edit({ kind: "muster", type, change: 1 })}
                />
              </li>
            );
          })}
        </ul>
      </Section>
      {frame.units.length > 0 && (
        <Section title="Orders">
          <Units units={frame.units} />
        </Section>
      )}
      <Section title="Planner">
        <PlannerForm settings={frame.settings} />
        <NumberField
          label="Safety margin"
          help="Ground units must be able to leave this long before the fire may arrive"
          unit="min"
          min={0}
          max={600}
          value={setup.safety_margin_minutes}
          onChange={(safety_margin_minutes) => configure({ safety_margin_minutes })}
        />
      </Section>
    </>
  );
}
