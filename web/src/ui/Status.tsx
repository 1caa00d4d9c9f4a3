import { ArrowDown } from "lucide-preact";
import type { Frame, Setup } from "../api/types";
import { figure } from "../figures";
import { amount, compass, length } from "../format";
import { bounds } from "../map/geometry";
import { fetchData } from "../state/data";
import { saveIncident } from "../state/exports";
import { openForm } from "../state/form";
import { sketch } from "../state/screen";
import { catalogue } from "../state/session";
import { Button } from "./controls";

const PHASES = { unlit: "No fire yet", burning: "Spreading", contained: "Contained", out: "Out" };

export function Status({ frame, setup }: { frame: Frame; setup: Setup }) {
  const { status } = frame;
  const [west, south, east, north] = bounds(frame.fire?.corners ?? setup.corners);
  return (
    <>
      <dl class="card status" aria-label="The fire now">
        <div>
          <dt>Fire</dt>
          <dd data-phase={status.phase}>{sketch.value ? "Drawing" : PHASES[status.phase]}</dd>
        </div>
        <div>
          <dt>Area</dt>
          <dd>{amount("area", sketch.value?.areaHa ?? status.area_ha)}</dd>
        </div>
        <div>
          <dt>Perimeter</dt>
          <dd>{length(sketch.value?.perimeterM ?? status.perimeter_m)}</dd>
        </div>
        <div>
          <dt>Wind from {compass(frame.wind_from_deg)}</dt>
          <dd>
            <ArrowDown
              size={16}
              style={{ rotate: `calc(${frame.wind_from_deg}deg - var(--bearing, 0deg))` }}
            />
            {amount("speed", frame.wind_kmh)}
          </dd>
        </div>
        {status.people > 0 && (
          <div>
            <dt>People reached</dt>
            <dd>{figure(Math.ceil(status.people))}</dd>
          </div>
        )}
      </dl>
      {status.crews_caught && (
        <p class="card wrong" role="alert">
          Dangerous fire has caught a ground unit.
        </p>
      )}
      {setup.is_plain && (
        <p class="card caution">
          <span>
            <b>Plain landscape:</b> level, with made-up fuel and weather. Paint it or drop files.
          </span>
          <Button onClick={() => fetchData([(west + east) / 2, (south + north) / 2])}>
            Fetch data here
          </Button>
        </p>
      )}
      {setup.warnings.map((warning) => (
        <p key={warning} class="card caution" role="status">
          {warning}
          <Button onClick={() => openForm({ edits: true })}>Add weather</Button>
        </p>
      ))}
      {catalogue.value?.is_temporary && (
        <p class="card caution">
          Your data folder cannot be written to, so this incident may be gone at the next start.
          <Button onClick={saveIncident}>Save it</Button>
        </p>
      )}
      {status.at_edge && (
        <p class="card caution">
          The fire has reached the edge of the data, so its area is too low.
        </p>
      )}
    </>
  );
}
