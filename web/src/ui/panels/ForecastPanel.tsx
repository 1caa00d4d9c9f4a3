import { FileText } from "lucide-preact";
import type { Outlook, Threat } from "../../api/types";
import { percent } from "../../figures";
import { amount, capital, when } from "../../format";
import { savePlanFile } from "../../state/exports";
import { choosePlan, isStale, layer, outlook, runs, side } from "../../state/forecast";
import { system } from "../../state/preferences";
import { catalogue } from "../../state/session";
import { Button, Choice, Section, Select } from "../controls";
import { type Row, SIDES, Table } from "../Table";
import { Alternatives } from "./Alternatives";
import { Effects } from "./Effects";
import { Options } from "./Options";
import type { Shown } from "./shown";
import { Units } from "./Units";

const RUNS = ["", "10", "50", "200", "1000"];
const MOST_PLACES = 12;

export function ForecastPanel({ frame, setup }: Shown) {
  const made = outlook.value;
  if (!made) return <Invitation minute={frame.minute} isOver={frame.status.over} />;
  return (
    <>
      <Section title={`From ${when(made.from_minute)} to ${when(made.until_minute)}`}>
        <Choice
          label="Forecast layer"
          options={{ probability: "Burn chance", arrival: "Arrival", flare: "Flare-ups" }}
          value={layer.value}
          onChange={(value) => (layer.value = value)}
        />
        <Choice
          label="Response"
          options={{ with_plan: "With the plan", without_plan: "Without it" }}
          value={side.value}
          onChange={(value) => (side.value = value)}
        />
        {layer.value === "flare" && (
          <p class="note">
            Where the fire may burn too fiercely for any direct attack.
            {!made[side.value].flare_ups.length && " No flare-up is likely."}
          </p>
        )}
      </Section>
      <Section title="What the plan buys">
        <Standing outlook={made} />
        <Effects outlook={made} />
        {made.warnings
          .filter((warning) => !setup.warnings.includes(warning))
          .map((warning) => (
            <p key={warning} class="caution">
              {warning}
            </p>
          ))}
        <p class="caution on-phone">{catalogue.value?.caution}</p>
      </Section>
      {frame.units.length > 0 && (
        <Section title="Orders">
          <p>{made.verdict[system.value]}</p>
          <Units units={frame.units} />
          <Button icon={FileText} onClick={() => savePlanFile("action_plan.pdf")}>
            Action plan (PDF)
          </Button>
        </Section>
      )}
      <Alternatives outlook={made} />
      <Options frame={frame} setup={setup} />
      <Extents outlook={made} />
      <Places outlook={made} />
    </>
  );
}

/** Says so when the plan on the map is not the one in force. */
function Standing({ outlook }: { outlook: Outlook }) {
  if (!outlook.is_trial && !isStale.value) return null;
  return (
    <p class="caution">
      <span>
        <b>{outlook.name}</b>{" "}
        {outlook.is_trial ? "is only being tried." : "was made before your last change."}
      </span>
      {outlook.is_trial && <Button onClick={() => choosePlan(outlook.plan)}>Use it</Button>}
    </p>
  );
}

function Invitation({ minute, isOver }: { minute: number; isOver: boolean }) {
  return (
    <Section title={`Forecast from ${when(minute)}`}>
      <p>
        {isOver
          ? "Nothing is left to forecast here. Light a fire, go back a step, or lengthen the run."
          : "The planner gives each unit an order. Many possible fires are then run with and without those orders, to show where the fire may go, when, and what the plan buys."}
      </p>
      <Select
        label="Fires to simulate"
        options={RUNS.map((count) => [count, count || "Automatic"])}
        value={String(runs.value ?? "")}
        onChange={(count) => (runs.value = Number(count) || null)}
      />
    </Section>
  );
}

function Extents({ outlook }: { outlook: Outlook }) {
  const rows = outlook.with_plan.extents.map(({ name, area_ha }, index): Row => {
    const without = outlook.without_plan.extents[index]?.area_ha ?? 0;
    return [capital(name), [amount("area", without)], [amount("area", area_ha)]];
  });
  const [likely, worst] = outlook.with_plan.extents.map(({ chance }) => percent(chance));
  return (
    <Section title={`Extent by ${when(outlook.until_minute)}`}>
      <Table label="Extents" columns={SIDES} rows={rows} />
      <p class="note">
        The ground that burns in {likely} of the fires or more, and in {worst}. {outlook.variation}
      </p>
      <p class="caution">{outlook.track_record}</p>
    </Section>
  );
}

function threat({ chance, earliest_minute }: Threat): [string, string] {
  return [percent(chance), earliest_minute === null ? "" : `from ${when(earliest_minute)}`];
}

function Places({ outlook }: { outlook: Outlook }) {
  const rows = outlook.without_plan.places
    .map((without, index) => [without, outlook.with_plan.places[index] ?? without] as const)
    .filter((pair) => pair.some(({ chance }) => chance > 0))
    .sort(([a], [b]) => b.chance - a.chance);
  if (!rows.length) return null;
  return (
    <Section title="Chance that the fire reaches">
      <Table
        label="Places"
        columns={SIDES}
        rows={rows.slice(0, MOST_PLACES).map(([a, b]) => [a.name, threat(a), threat(b)])}
      />
      {rows.length > MOST_PLACES && (
        <p class="note">And {rows.length - MOST_PLACES} more, in the GIS files.</p>
      )}
    </Section>
  );
}
