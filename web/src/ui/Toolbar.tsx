import { Ban, Fence, Flame, Hand, Lasso, Paintbrush, Undo2, Waypoints } from "lucide-preact";
import { undo, undoable } from "../state/changes";
import { tool } from "../state/screen";
import { incident } from "../state/session";

const TOOLS = [
  { kind: "pan", icon: Hand, name: "Pan", help: "Move the map (Esc)" },
  { kind: "ignite", icon: Flame, name: "Ignite", help: "Light a fire (I, or shift-click)" },
  { kind: "draw", icon: Lasso, name: "Draw", help: "Draw a fire freehand (D)" },
  { kind: "edge", icon: Fence, name: "Edge", help: "Mark an edge as contained or active" },
  { kind: "paint", icon: Paintbrush, name: "Paint", help: "Water, people, vegetation, fuel (B)" },
  { kind: "control", icon: Waypoints, name: "Control", help: "Offer the planner a control line" },
  { kind: "close", icon: Ban, name: "No-go", help: "Close an area to all units" },
] as const;

export function Toolbar() {
  return (
    <nav class="card toolbar" aria-label="Tools">
      {TOOLS.map(({ kind, icon: Icon, name, help }) => (
        <button
          key={kind}
          type="button"
          title={help}
          aria-pressed={tool.value.kind === kind}
          disabled={!incident.value && !["pan", "ignite", "draw"].includes(kind)}
          onClick={() => (tool.value = { kind })}
        >
          <Icon size={19} />
          {name}
        </button>
      ))}
      <hr />
      <button type="button" title={undoable.value ?? ""} disabled={!undoable.value} onClick={undo}>
        <Undo2 size={19} />
        Undo
      </button>
    </nav>
  );
}
