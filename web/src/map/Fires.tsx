/** Every open fire on one map, with the units that are to be handed out. */
import { Flame } from "lucide-preact";
import type { MapLibreMap } from "maplibre-gl";
import { open } from "../state/changes";
import { brief, changeSpare, openFires, proposal } from "../state/dispatch";
import { Badge } from "../ui/Badge";
import { Marker } from "./Marker";
import { spread, useZoom } from "./spacing";

export function Fires({ map }: { map: MapLibreMap }) {
  useZoom(map);
  const { units, incidents } = brief.value;
  const offsets = spread(map, [...openFires.value, ...units]);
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
