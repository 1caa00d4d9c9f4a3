import {
  Drone,
  Helicopter,
  type LucideIcon,
  Pickaxe,
  Pin,
  Plane,
  Tractor,
  Truck,
  Users,
} from "lucide-preact";
import { capital } from "../format";
import { colourOf } from "../state/duties";

const ICONS: Record<string, LucideIcon> = {
  airplane: Plane,
  helicopter: Helicopter,
  uav: Drone,
  engine: Truck,
  hotshot: Pickaxe,
  bulldozer: Tractor,
};
const NAMES: Record<string, string> = { uav: "UAV", hotshot: "Hotshot crew", team: "Ideal team" };

export function typeName(type: string): string {
  return NAMES[type] ?? capital(type);
}

/** A type of resource. Its picture tells it apart, and its colour only helps. */
export function Badge({ type, pinned }: { type: string; pinned?: boolean }) {
  const Icon = ICONS[type] ?? Users;
  return (
    <span class="badge" style={{ background: colourOf(type) }}>
      <Icon size={15} />
      {pinned && <Pin class="pin" size={13} aria-label="pinned" />}
    </span>
  );
}
