import { CloudDownload, FolderOpen } from "lucide-preact";
import type { Edit } from "../../api/types";
import { COMPASS, compass, length, measure } from "../../format";
import { edit } from "../../state/changes";
import { chooseFiles } from "../../state/data";
import { uploadLimit } from "../../state/form";
import { tool } from "../../state/screen";
import { Button, Check, Choice, NumberField, Section } from "../controls";
import type { Shown } from "./shown";

const POINTS = Object.fromEntries(COMPASS.map((point) => [point, point]));

export function configure(change: Omit<Extract<Edit, { kind: "configure" }>, "kind">) {
  return edit({ kind: "configure", ...change });
}

export function FirePanel({ frame, setup }: Shown) {
  const { wind_kmh, wind_from_deg } = frame;
  const turn = (wind_from_deg: number) => edit({ kind: "wind", wind_from_deg });
  return (
    <>
      <Section title="Wind from now on">
        <NumberField
          label="Wind speed"
          help="At 10 m in the open"
          unit={measure("speed")}
          min={0}
          max={150}
          value={wind_kmh}
          onChange={(wind_kmh) => edit({ kind: "wind", wind_kmh })}
        />
        <NumberField
          label="Blowing from"
          unit="°"
          min={0}
          max={360}
          value={wind_from_deg}
          onChange={turn}
        />
        <Choice
          label="Compass point"
          options={POINTS}
          value={compass(wind_from_deg)}
          onChange={(point) => turn(45 * Object.keys(POINTS).indexOf(point))}
        />
      </Section>
      <Section title="Simulation">
        <NumberField
          label="Time interval"
          unit="min"
          min={1}
          max={240}
          value={setup.step_minutes}
          onChange={(step_minutes) => configure({ step_minutes })}
        />
        <NumberField
          label="Cell size"
          unit={measure("short")}
          min={1}
          max={2000}
          value={setup.cell_size_m}
          onChange={(cell_size_m) => configure({ cell_size_m })}
        />
        <NumberField
          label="Length of the run"
          unit="h"
          min={0.25}
          max={336}
          value={setup.hours}
          onChange={(hours) => configure({ hours })}
        />
        <Check
          label="Embers start spot fires"
          checked={setup.spotting}
          onChange={(spotting) => configure({ spotting })}
        />
        <Check
          label="The map grows with the fire"
          checked={frame.settings.grow}
          onChange={(grow) => configure({ grow })}
        />
        <p class="note">
          {setup.cols} × {setup.rows} cells, {length(setup.cols * setup.cell_size_m)} across
        </p>
      </Section>
      <Section title="Data">
        <div class="row">
          <Button icon={FolderOpen} onClick={chooseFiles}>
            Add files
          </Button>
          <Button icon={CloudDownload} onClick={() => (tool.value = { kind: "fetch" })}>
            Fetch for a place
          </Button>
        </div>
        <p class="note">
          Fuel, elevation, weather, perimeters, roads or places, up to {uploadLimit()} at a time.
        </p>
      </Section>
      {setup.assumptions.length > 0 && (
        <Section title="Assumptions">
          <ul class="note bullets">
            {setup.assumptions.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}
