/** How to use the tool in hand, and its settings. */
import { X } from "lucide-preact";
import { clock, measure, when } from "../format";
import { canFinish, finishShape } from "../map/drawing";
import { edit } from "../state/changes";
import { refused, timing } from "../state/orders";
import {
  brush,
  clockwise,
  edgeIs,
  putToolDown,
  replacesFire,
  shapeOf,
  type Tool,
  tool,
} from "../state/screen";
import { atEnd, cursor, frame, setup, shown } from "../state/session";
import { TASKS } from "../tasks";
import { Button, Check, Choice, NumberField, Select } from "./controls";

const BRUSHES = {
  water: "Water",
  people: "Population",
  fuel: "Vegetation",
  load: "Fuel level",
  road: "Road",
};

function hint(held: Tool): string {
  if (held.kind === "move") return `Click where ${held.unit} should be based.`;
  if (held.kind === "order") return TASKS[held.task].hint.replace("%", () => held.unit);
  return {
    pan: "",
    base: "Click where they are based. It may be far from any fire.",
    ignite: "Click where the fire starts.",
    draw: "Drag around the burning area.",
    edge: "Drag along a part of the fire's edge.",
    control: "Drag along a line on which the fire could be stopped. The planner will weigh it.",
    paint: "Drag over the ground to paint it.",
    close: "Drag around the area that all units must keep out of.",
    fetch: "Click a place to fetch its land cover, elevation and weather from the internet.",
  }[held.kind];
}

export function ToolOptions() {
  const held = tool.value;
  if (held.kind === "pan") return null;
  const isLighting = held.kind === "ignite" || held.kind === "draw";
  return (
    <section class="card tool-options" aria-label="Tool options">
      <header>
        <p>
          {hint(held)} {shown.value && !atEnd.value && "This will start a branch."}
        </p>
        <Button kind="quiet" icon={X} label="Put the tool down" onClick={putToolDown} />
      </header>
      {refused.value && (
        <p class="wrong" role="alert">
          {refused.value.reason}
        </p>
      )}
      {shapeOf(held) && (
        <header>
          <small>
            Or click each corner, or use the arrows and Enter. End with the last one twice.
          </small>
          <Button disabled={!canFinish.value} onClick={finishShape}>
            Finish
          </Button>
        </header>
      )}
      {held.kind === "edge" && (
        <Choice
          label="That edge is"
          options={{ contained: "Contained", active: "Active" }}
          value={edgeIs.value}
          onChange={(value) => (edgeIs.value = value)}
        />
      )}
      {held.kind === "paint" && <BrushOptions />}
      {isLighting && shown.value && cursor.value.step === 0 && (
        <Check
          label="Replace the present fire"
          checked={replacesFire.value}
          onChange={(on) => (replacesFire.value = on)}
        />
      )}
      {held.kind === "order" && held.task === "direct" && (
        <Check
          label="Work clockwise round the fire"
          checked={clockwise.value}
          onChange={(on) => (clockwise.value = on)}
        />
      )}
      {held.kind === "order" && <Timing unit={held.unit} />}
      {held.kind === "control" && !!setup.value?.control_lines.length && (
        <Button onClick={() => edit({ kind: "control" })}>Remove all control lines</Button>
      )}
      {held.kind === "close" && !!setup.value?.closed.length && (
        <Button onClick={() => edit({ kind: "close" })}>Open all areas again</Button>
      )}
    </section>
  );
}

function BrushOptions() {
  const now = brush.value;
  const set = (change: Partial<typeof now>) => {
    brush.value = { ...brush.value, ...change };
  };
  const fuels = setup.value?.fuels ?? [];
  return (
    <>
      <Choice
        label="What to paint"
        options={BRUSHES}
        value={now.brush}
        onChange={(brush) => set({ brush })}
      />
      {now.brush === "fuel" && (
        <Select
          label="Type"
          options={fuels.map(({ key, name }) => [key, `${name} (${key})`])}
          value={(fuels.find(({ key }) => key === now.model) ?? fuels[0])?.key ?? ""}
          onChange={(model) => set({ model })}
        />
      )}
      {now.brush === "people" && (
        <NumberField
          label="People (0 erases)"
          unit={measure("density")}
          min={0}
          max={100_000}
          value={now.people_per_km2}
          onChange={(people_per_km2) => set({ people_per_km2 })}
        />
      )}
      {now.brush === "load" && (
        <NumberField
          label="Of the standard load"
          unit={{ symbol: "%", factor: 100 }}
          min={0.1}
          max={3}
          value={now.load}
          onChange={(load) => set({ load })}
        />
      )}
      {now.brush !== "road" && (
        <label class="field">
          Brush size
          <input
            type="range"
            min={6}
            max={120}
            value={now.widthPx}
            onInput={(event) => set({ widthPx: event.currentTarget.valueAsNumber })}
          />
        </label>
      )}
    </>
  );
}

/** When the order in hand begins and ends, and whether it replaces the unit's others. */
function Timing({ unit }: { unit: string }) {
  const [now, end] = [frame.value?.minute ?? 0, (setup.value?.hours ?? 0) * 60];
  const past = Number(clock(0).slice(3));
  const every = end - now > 48 * 60 ? 60 : 30;
  const times: [string, string][] = [];
  for (let at = every * Math.floor((now + past) / every + 1) - past; at < end; at += every) {
    times.push([String(at), when(at)]);
  }
  const set = (change: Partial<typeof timing.value>) => {
    timing.value = { ...timing.value, ...change };
  };
  const choice = (label: string, key: "start_minute" | "end_minute", blank: string) => (
    <Select
      label={label}
      options={[["", blank], ...times]}
      value={String(timing.value[key] ?? "")}
      onChange={(minute) => set({ [key]: minute ? Number(minute) : null })}
    />
  );
  return (
    <>
      <div class="timing">
        {choice("From", "start_minute", timing.value.follows ? "when free" : "now")}
        {choice("Until", "end_minute", "it is done")}
      </div>
      {frame.value?.units.some(({ name, pinned }) => name === unit && pinned) && (
        <Check
          label="After the orders that it has"
          checked={timing.value.follows}
          onChange={(follows) => set({ follows })}
        />
      )}
    </>
  );
}
