import { useEffect, useRef, useState } from "preact/hooks";
import { Fires } from "../map/Fires";
import { createMap, theMap } from "../map/map";
import { Symbols } from "../map/Symbols";
import { create, isBusy } from "../state/changes";
import { addFiles, chooseFiles } from "../state/data";
import { fires } from "../state/dispatch";
import { openForm, uploadLimit } from "../state/form";
import { tell } from "../state/notices";
import { tool } from "../state/screen";
import { incident, shown } from "../state/session";
import { Button } from "./controls";
import { Layers } from "./Layers";
import { Legend } from "./Legend";
import { Messages } from "./Messages";
import { Status } from "./Status";
import { Toolbar } from "./Toolbar";
import { ToolOptions } from "./ToolOptions";

export function MapArea() {
  const container = useRef<HTMLDivElement>(null);
  const isDragging = useDroppedFiles();
  // Not before the first incident is known, which spares drawing a globe that nobody sees.
  const isReady = useRef(false);
  isReady.current ||= !isBusy.value;
  useEffect(() => {
    try {
      if (container.current && isReady.current) createMap(container.current);
    } catch {
      tell("The map needs WebGL. Switch on graphics acceleration in the browser.", {
        kind: "error",
      });
    }
  }, [isReady.current]);
  return (
    <main class="map-area">
      <div class="map" ref={container} />
      {theMap.value && <Symbols map={theMap.value} />}
      {theMap.value && fires.value && <Fires map={theMap.value} />}
      <div class="over top">
        {shown.value && <Status {...shown.value} />}
        <ToolOptions />
        {!incident.value && !fires.value && !isBusy.value && tool.value.kind === "pan" && (
          <Welcome />
        )}
      </div>
      <Toolbar />
      <Layers />
      {shown.value && <Legend setup={shown.value.setup} />}
      <Messages />
      {isDragging && (
        <div class="drop">Drop GIS files, weather or a saved incident (up to {uploadLimit()})</div>
      )}
    </main>
  );
}

function Welcome() {
  return (
    <section class="card welcome">
      <h2>Where is the fire?</h2>
      <p>Drop your GIS files on the map, fill in the form, or shift-click anywhere on Earth.</p>
      <div class="row">
        <Button kind="primary" onClick={() => openForm({})}>
          New incident
        </Button>
        <Button onClick={() => create()}>Open the demo</Button>
        <Button onClick={chooseFiles}>Choose files</Button>
        <Button onClick={() => (tool.value = { kind: "fetch" })}>Fetch data for a place</Button>
      </div>
    </section>
  );
}

/** Takes files that are dropped anywhere on the page, and says whether some hover over it. */
function useDroppedFiles(): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    addEventListener("dragover", (event) => {
      event.preventDefault();
      setDragging(!!event.dataTransfer?.types.includes("Files"));
    });
    addEventListener("dragleave", (event) => event.relatedTarget || setDragging(false));
    addEventListener("drop", (event) => {
      event.preventDefault();
      setDragging(false);
      void addFiles([...(event.dataTransfer?.files ?? [])]);
    });
  }, []);
  return isDragging;
}
