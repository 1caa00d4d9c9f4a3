/** The duty officer's panel: which fires count, what there is to hand out, and where it goes. */
import { Radar, Send } from "lucide-preact";
import type { Fire } from "../../api/types";
import { amount, stamp } from "../../format";
import { isBusy, open } from "../../state/changes";
import { brief, openFires, proposal, propose, rebrief, sendMoves } from "../../state/dispatch";
import { catalogue } from "../../state/session";
import { Button, Check, Section } from "../controls";
import { Moves } from "./Moves";
import { Spares } from "./Spares";

export function DispatchPanel() {
  const [made, { incidents, units, free }] = [proposal.value, brief.value];
  const hasUnits = units.length > 0 || free.some((id) => incidents.includes(id));
  return (
    <aside class="panel dispatch" aria-label="All fires">
      <div key={made?.key}>
        {made && <Moves proposal={made} />}
        <Section title="Open fires">
          {!openFires.value.length && <p>No incident has a fire that is still burning.</p>}
          <ul class="fires">
            {openFires.value.map((fire) => (
              <FireRow key={fire.id} fire={fire} />
            ))}
          </ul>
        </Section>
        <Spares />
      </div>
      <footer>
        {made?.moves.length ? (
          <Button
            kind="primary"
            icon={Send}
            disabled={isBusy.value}
            onClick={() => sendMoves(made)}
          >
            Send them
          </Button>
        ) : (
          <Button
            kind="primary"
            icon={Radar}
            label="It needs a fire, and units that may be sent"
            disabled={isBusy.value || !incidents.length || !hasUnits}
            onClick={propose}
          >
            Propose moves
          </Button>
        )}
        <p class="note">{catalogue.value?.caution}</p>
      </footer>
    </aside>
  );
}

function FireRow({ fire: { id, name, now, status, units } }: { fire: Fire }) {
  const toggle = (key: "incidents" | "free") => (on: boolean) =>
    rebrief({ [key]: [...brief.value[key].filter((other) => other !== id), ...(on ? [id] : [])] });
  const counts = brief.value.incidents.includes(id);
  return (
    <li aria-label={name}>
      <Check label={name} checked={counts} onChange={toggle("incidents")} />
      <Button kind="quiet" onClick={() => open(id)}>
        Open
      </Button>
      <small>
        {amount("area", status.area_ha)} at {stamp(now)}, with {units.length || "no"}{" "}
        {units.length === 1 ? "unit" : "units"}
      </small>
      {counts && units.length > 0 && (
        <Check
          label="Its units may be moved"
          checked={brief.value.free.includes(id)}
          onChange={toggle("free")}
        />
      )}
    </li>
  );
}
