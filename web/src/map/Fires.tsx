/** Every open fire on one map, with the units that are to be handed out. */
import { ArrowRight, Flame } from "lucide-preact";
import type { MapLibreMap } from "maplibre-gl";
import type { LonLat } from "../api/types";
import { open } from "../state/changes";
import { brief, changeSpare, openFires, proposal } from "../state/dispatch";
import { Badge } from "../ui/Badge";
import { beside } from "./geometry";
import { Marker } from "./Marker";
import { spread, useZoom } from "./spacing";

/** The middle of a move, and its heading in degrees clockwise from east. */
function midway([[lon, lat], [toLon, toLat]]: [LonLat, LonLat]): { at: LonLat; turn: number } {
  const [east, north] = [beside(toLon, lon) - lon, toLat - lat];
  const turn = Math.atan2(-north, east * Math.cos((lat * Math.PI) / 180));
  return { at: [lon + east / 2, lat + north / 2], turn: (turn * 180) / Math.PI };
}

export function Fires({ map }: { map: MapLibreMap }) {
  useZoom(map);
  const { units, incidents } = brief.value;
  const moves = (proposal.value?.moves ?? []).map((move) => ({ ...move, ...midway(move.path) }));
  const offsets = spread(map, [...openFires.value, ...units, ...moves]);
  return (
    <>
      {openFires.value.map(({ id, name, at }, index) => {
        const rank = proposal.value?.shares.find(({ incident }) => incident === id)?.rank;
        return (
          <Marker key={id} map={map} at={at} offset={offsets[index]}>
            <button
              type="button"
              class={incidents.includes(id) ? "fire-sign" : "fire-sign dimmed"}
              aria-label={`Open ${name}`}
              onClick={() => open(id)}
            >
              <Flame class="speck" size={26} />
              <span class="place">{rank ? `${rank}. ${name}` : name}</span>
            </button>
          </Marker>
        );
      })}
      {moves.map(({ unit, type, at, turn }, index) => (
        <Marker
          key={unit}
          map={map}
          at={at}
          offset={offsets[openFires.value.length + units.length + index]}
        >
          <span class="card transfer">
            <Badge type={type} />
            <ArrowRight size={16} style={{ rotate: `calc(${turn}deg - var(--bearing, 0deg))` }} />
          </span>
        </Marker>
      ))}
      {units.map(({ name, type, at, pinned_to }, index) => (
        <Marker
          key={name}
          map={map}
          at={at}
          offset={offsets[openFires.value.length + index]}
          onDrag={async (to) => changeSpare(name, { at: to })}
        >
          <span class="symbol" title={`${name}. Drag to move its base.`}>
            <Badge type={type} pinned={!!pinned_to} />
          </span>
        </Marker>
      ))}
    </>
  );
}
