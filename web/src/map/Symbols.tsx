/** Units, places, signs and likely flare-ups on the map. */
import { Flame, Zap } from "lucide-preact";
import type { MapLibreMap } from "maplibre-gl";
import type { LonLat } from "../api/types";
import { percent } from "../figures";
import { when } from "../format";
import { edit } from "../state/changes";
import { colourOf, onMap, sequenceOf, signs } from "../state/duties";
import { forecast, layer } from "../state/forecast";
import { finding, openTab, tab } from "../state/screen";
import { isDimmed, lit, selection } from "../state/selection";
import { catalogue, frame, setup } from "../state/session";
import { Badge } from "../ui/Badge";
import { Marker } from "./Marker";
import { spread, useZoom } from "./spacing";
import { WORLD_ZOOM } from "./style";

const MOST_PLACES = 40;
const SPECK_PX = 16;

/** The middle of a fire that is too small to be seen at this zoom. */
function speck(map: MapLibreMap): LonLat | undefined {
  const [first, , third] = frame.value?.fire?.corners ?? [];
  if (!first || !third || map.project(first).dist(map.project(third)) > SPECK_PX) return;
  return [(first[0] + third[0]) / 2, (first[1] + third[1]) / 2];
}

function select(name: string): void {
  selection.value = { unit: name };
  openTab(tab.value === "fire" ? "resources" : tab.value);
}

export function Symbols({ map }: { map: MapLibreMap }) {
  const isClose = useZoom(map) >= WORLD_ZOOM - 2;
  const units = (isClose && frame.value?.units) || [];
  const places = (isClose && setup.value?.places.slice(0, MOST_PLACES)) || [];
  const numbered = (isClose ? onMap.value : [])
    .filter(({ unit }) => !isDimmed(unit))
    .flatMap(sequenceOf)
    .flatMap((duty) => (duty.number && duty.path[0] ? { ...duty, at: duty.path[0] } : []));
  const [offsets, fire] = [spread(map, [...units, ...numbered]), speck(map)];
  const flareUps = (layer.value === "flare" && forecast.value?.flare_ups) || [];
  return (
    <>
      {fire && (
        <Marker map={map} at={fire} offset={[0, -16]}>
          <Flame class="speck" size={26} aria-label="The fire" />
        </Marker>
      )}
      {finding.value && tab.value === "train" && (
        <Marker map={map} at={finding.value}>
          <span class="finding" />
        </Marker>
      )}
      {places.map(({ name, at }) => (
        <Marker key={`${name} ${at}`} map={map} at={at} offset={[0, 24]}>
          <span class="place">{name}</span>
        </Marker>
      ))}
      {(isClose ? signs.value : []).map(([key, { kind, label, at, turn_deg }]) => (
        <Marker key={key} map={map} at={at}>
          <span class="sign">
            <img
              src={catalogue.value?.signs[kind]}
              alt={kind}
              style={turn_deg ? { rotate: `calc(${turn_deg}deg - var(--bearing, 0deg))` } : {}}
            />
            {lit.value.size > 0 && <span class="halo">{label}</span>}
          </span>
        </Marker>
      ))}
      {numbered.map(({ number, at, type }, index) => (
        <Marker key={number} map={map} at={at} offset={offsets[units.length + index]}>
          <span class="order-number" style={{ color: colourOf(type) }}>
            {number}
          </span>
        </Marker>
      ))}
      {flareUps.map(({ lon, lat, minute, chance }) => (
        <Marker key={`${lon} ${lat}`} map={map} at={[lon, lat]}>
          <span class="flare-up">
            <Zap size={12} /> {when(minute)} · {percent(chance)}
          </span>
        </Marker>
      ))}
      {units.map((unit, index) => (
        <Marker
          key={unit.name}
          map={map}
          at={unit.at}
          offset={offsets[index]}
          onDrag={(to) => edit({ kind: "move", unit: unit.name, to })}
        >
          <button
            type="button"
            class={isDimmed(unit.name) ? "symbol dimmed" : "symbol"}
            tabIndex={-1}
            title={`${unit.name}: ${unit.activity}. Drag to move.`}
            aria-label={`${unit.name} on the map`}
            aria-pressed={lit.value.has(unit.name)}
            onClick={() => select(unit.name)}
          >
            <Badge type={unit.type} pinned={unit.pinned} />
          </button>
        </Marker>
      ))}
    </>
  );
}
