import {
  ChevronDown,
  CircleQuestionMark,
  Download,
  FileBraces,
  FileText,
  Film,
  Flame,
  FolderArchive,
  FolderOpen,
  Layers,
  Map as MapIcon,
  PanelRight,
  Pencil,
  Printer,
  Route,
  Save,
} from "lucide-preact";
import { chooseFiles } from "../state/data";
import { showFires } from "../state/dispatch";
import {
  openBriefing,
  saveIncident,
  savePlanFile,
  saveScenario,
  saveVideo,
} from "../state/exports";
import { openForm } from "../state/form";
import { positions, system } from "../state/preferences";
import { dialog, isPanelOpen } from "../state/screen";
import { incident } from "../state/session";
import { Button, Choice } from "./controls";

const planFile = (name?: string) => () => savePlanFile(name);

const EXPORTS = {
  "For the fireline": [
    { icon: FileText, name: "Action plan (PDF)", run: planFile("action_plan.pdf") },
    { icon: MapIcon, name: "Map for phones (GeoTIFF)", run: planFile("map.tif") },
    { icon: Route, name: "Lines and points for a GPS (GPX)", run: planFile("plan.gpx") },
    { icon: Layers, name: "Plan for a GIS (GeoPackage)", run: planFile("plan.gpkg") },
    { icon: FolderArchive, name: "Plan and forecast, every file (zip)", run: planFile() },
  ],
  "For the record": [
    { icon: Save, name: "Incident with every step (JSON)", run: saveIncident },
    { icon: Film, name: "Video of this branch (MP4)", run: saveVideo },
    { icon: FileBraces, name: "Scenario alone, without its steps (JSON)", run: saveScenario },
  ],
};

function Exports() {
  return (
    <div id="exports" class="menu" popover="auto">
      {Object.entries(EXPORTS).map(([title, files]) => (
        <section key={title}>
          <h2>{title}</h2>
          {files.map(({ icon: Icon, name, run }) => (
            <button key={name} type="button" popovertarget="exports" onClick={run}>
              <Icon size={16} /> {name}
            </button>
          ))}
        </section>
      ))}
      <h2>Positions are written as</h2>
      <Choice
        label="Positions"
        options={{ ddm: "51°39.171'N", mgrs: "MGRS", degrees: "51.6529" }}
        value={positions.value}
        onChange={(value) => (positions.value = value)}
      />
    </div>
  );
}

export function TopBar() {
  return (
    <header class="top-bar">
      <h1>
        <img src="/icon.svg" alt="" /> Wetline
      </h1>
      <button
        type="button"
        class="button incident"
        onClick={() => (dialog.value = { kind: "incidents" })}
      >
        <span>{incident.value?.name ?? "Incidents"}</span>
        <ChevronDown size={16} />
      </button>
      <Button icon={Flame} label="Share units among all open fires" onClick={showFires}>
        All fires
      </Button>
      <Button icon={Pencil} disabled={!incident.value} onClick={() => openForm({ edits: true })}>
        Details
      </Button>
      <Button
        icon={FolderOpen}
        label="Open a saved incident, or add GIS files"
        onClick={chooseFiles}
      >
        Open
      </Button>
      <button type="button" class="button save" popovertarget="exports" disabled={!incident.value}>
        <Download size={16} /> Save
      </button>
      <Exports />
      <Button icon={Printer} disabled={!incident.value} onClick={openBriefing}>
        Briefing
      </Button>
      <Choice
        label="Units"
        options={{ metric: "Metric", us: "US" }}
        value={system.value}
        onChange={(value) => (system.value = value)}
      />
      <Button
        icon={CircleQuestionMark}
        label="Help"
        onClick={() => (dialog.value = { kind: "help" })}
      />
      <Button
        icon={PanelRight}
        label="Side panel"
        pressed={isPanelOpen.value}
        disabled={!incident.value}
        onClick={() => (isPanelOpen.value = !isPanelOpen.value)}
      />
    </header>
  );
}
