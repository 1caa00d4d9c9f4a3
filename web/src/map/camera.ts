import { computed, effect } from "@preact/signals";
import { LngLat, LngLatBounds, type MapLibreMap, ScaleControl } from "maplibre-gl";
import type { LonLat } from "../api/types";
import { brief, fires, openFires } from "../state/dispatch";
import { lines, signs, workOf } from "../state/duties";
import { outlook } from "../state/forecast";
import { system, view } from "../state/preferences";
import { isPhone } from "../state/screen";
import { frame, setup, shown } from "../state/session";
import { beside, bounds } from "./geometry";

export const GLOBE_ZOOM = 2.2;

const TILT = 38;
const TOOLBAR_PX = 96; // with room for a unit that waits at the map's edge
const SMALL_WORK_PX = 200;
const WIDEST_VIEW_M = 16_000;

/** The plausible worst extent with the plan, and the plan's work. */
const reach = computed(() => {
  const outline = outlook.value?.with_plan.extents.at(-1)?.outline.flat() ?? [];
  const work = outlook.value?.duties.flatMap(workOf).flatMap(({ path }) => path) ?? [];
  return outline.length ? [...outline, ...work] : undefined;
});

/** An opening view fills the map at once. A closer one keeps clear of the legend and the status. */
function fit(map: MapLibreMap, points: LonLat[], isCloser: boolean): void {
  const { clientWidth, clientHeight } = map.getContainer();
  const pitch = view.peek() === "globe" && setup.peek()?.has_relief ? TILT : 0;
  const edge = Math.min(clientWidth, clientHeight) * 0.06;
  const padding = isCloser
    ? { top: edge + 50, right: edge + 30, bottom: edge, left: isPhone() ? edge : clientWidth / 4 }
    : { top: edge, right: edge, bottom: edge, left: isPhone() ? edge : TOOLBAR_PX };
  const camera = map.cameraForBounds(bounds(points), { padding, maxZoom: 14, bearing: 0 });
  const zoom = (camera?.zoom ?? 0) + (pitch && !isCloser ? 0.2 : 0); // A tilted map looks less tall.
  if (camera) map.easeTo({ ...camera, zoom, pitch, duration: isCloser ? 700 : 0 });
}

/** A small map whole, and of a large one the part around the fire. */
function openingView(): LonLat[] {
  const { corners = [], cols = 0, cell_size_m = 0 } = setup.peek() ?? {};
  const fire = frame.peek()?.fire?.corners;
  if (!fire || cols * cell_size_m <= WIDEST_VIEW_M) return corners;
  return fire.flatMap((corner) =>
    LngLatBounds.fromLngLat(LngLat.convert(corner), WIDEST_VIEW_M / 4).toArray(),
  );
}

/** Frame the fire with its forecast, or the whole map while there is no fire. */
export function findFire(map: MapLibreMap): void {
  const points = reach.peek() ?? frame.peek()?.fire?.corners ?? setup.peek()?.corners;
  if (points) fit(map, points, true);
}

/** Frame the fires that count and the units to be handed out, with room to place more. */
function findFires(map: MapLibreMap): void {
  const { incidents, units } = brief.peek();
  const counted = openFires.peek().filter(({ id }) => incidents.includes(id));
  const all = [...(counted.length ? counted : openFires.peek()), ...units].map(({ at }) => at);
  const [near = 0] = all[0] ?? [];
  const points = all.map(([lon, lat]): LonLat => [beside(lon, near), lat]);
  const { clientWidth, clientHeight } = map.resize().getContainer();
  const padding = Math.min(clientWidth, clientHeight) * 0.22;
  if (all.length) map.fitBounds(bounds(points), { padding, maxZoom: 11, pitch: 0, animate: false });
}

/** Bring the work of the chosen units into view, if it is hard to see. */
export function findWork(map: MapLibreMap): void {
  const work = lines.peek().flatMap(({ lit, pen, path }) => (lit || pen === "escape" ? path : []));
  const points = work.length ? [...work, ...signsOfChosen()] : [];
  const isHidden = points.some((point) => !map.getBounds().contains(point));
  if (!points.length) return;
  const [west, south, east, north] = bounds(points);
  const isSmall = map.project([west, south]).dist(map.project([east, north])) < SMALL_WORK_PX;
  if (isHidden || isSmall || isPhone()) fit(map, points, true);
}

function signsOfChosen(): LonLat[] {
  const own = signs.peek().filter(([, { kind }]) => !["Division Break", "Dip Site"].includes(kind));
  return own.map(([, { at }]) => at);
}

export function steerCamera(map: MapLibreMap): void {
  const scale = new ScaleControl();
  map.addControl(scale, "bottom-right");
  effect(() => scale.setUnit(system.value === "us" ? "imperial" : "metric"));
  effect(() => {
    map.setProjection({ type: view.value === "globe" ? "globe" : "mercator" });
    if (view.value === "flat") map.jumpTo({ pitch: 0, bearing: 0 });
  });
  map.on("rotate", () => document.body.style.setProperty("--bearing", `${map.getBearing()}deg`));
  const isOverview = computed(() => !!fires.value);
  effect(() => {
    const isHidden = ({ at }: { at: LonLat }) => !map.getBounds().contains(at);
    if (brief.value.units.some(isHidden) && isOverview.peek()) findFires(map);
  });
  const id = computed(() => shown.value?.incident);
  effect(() => {
    if (id.value) fit(map, openingView(), false);
    else if (isOverview.value && openFires.peek().length) findFires(map);
    else map.jumpTo({ zoom: GLOBE_ZOOM, pitch: 0, bearing: 0 });
  });
  const start = computed(() => setup.value?.start); // A later perimeter may lie out of sight.
  effect(() => {
    const fire = start.value ? frame.peek()?.fire?.corners : undefined;
    if (fire?.some((corner) => !map.getBounds().contains(corner))) fit(map, fire, true);
  });
  effect(() => {
    if (reach.value?.some((point) => !map.getBounds().contains(point))) fit(map, reach.value, true);
  });
}
