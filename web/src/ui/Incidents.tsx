import { Flame, Globe, Plus, Trash } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { answer, api } from "../api/client";
import type { Entry } from "../api/types";
import { create, open } from "../state/changes";
import { fires, showFires } from "../state/dispatch";
import { openForm } from "../state/form";
import { complain } from "../state/notices";
import { closeIncident, incident } from "../state/session";
import { Button } from "./controls";

function toTheGlobe(): void {
  fires.value = null;
  closeIncident();
}

export function Incidents({ onDone }: { onDone: () => void }) {
  const [entries, setEntries] = useState<Entry[]>([]);
  const refresh = () => answer<Entry[]>(api.GET("/api/incidents")).then(setEntries, complain);
  useEffect(() => void refresh(), [incident.value?.revision]);
  const leave = (action: () => unknown) => () => {
    onDone();
    action();
  };
  const remove = async ({ id, name, revision }: Entry) => {
    if (!confirm(`Delete “${name}” with all its steps? This cannot be undone.`)) return;
    const params = { path: { incident: id }, query: { revision } };
    await answer(api.DELETE("/api/incidents/{incident}", { params }));
    if (incident.value?.id === id) closeIncident();
    await refresh();
  };
  return (
    <>
      <ul class="incidents">
        {entries.map((entry) => (
          <li key={entry.id} aria-current={entry.id === incident.value?.id}>
            <button type="button" onClick={leave(() => open(entry.id))}>
              <b>{entry.name}</b>
              <small>
                {new Date(entry.changed * 1000).toLocaleString([], {
                  dateStyle: "medium",
                  timeStyle: "short",
                })}
              </small>
            </button>
            <Button
              kind="quiet"
              icon={Trash}
              label={`Delete ${entry.name}`}
              onClick={() => remove(entry).catch((error) => leave(() => complain(error))())}
            />
          </li>
        ))}
      </ul>
      <div class="row">
        <Button kind="primary" icon={Plus} onClick={() => openForm({})}>
          New incident
        </Button>
        <Button icon={Flame} onClick={leave(showFires)}>
          All fires
        </Button>
        <Button icon={Globe} onClick={leave(toTheGlobe)}>
          Pick on the globe
        </Button>
        <Button onClick={leave(create)}>A fresh demo</Button>
      </div>
    </>
  );
}
