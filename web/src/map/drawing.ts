/**
 * Outlines and lines: dragged freehand, or put down corner by corner with clicks or Enter.
 * Every point is kept where it was put, so a shape is the same at any zoom.
 */
import { computed, effect, signal } from "@preact/signals";
import type { GeoJSONSource, MapLibreMap } from "maplibre-gl";
import type { LonLat } from "../api/types";
import { edit } from "../state/changes";
import { giveOrder, refused } from "../state/orders";
import { edgeIs, putToolDown, shapeOf, sketch, tool } from "../state/screen";
import { collection, line, point, polygon, sizeOf } from "./geometry";
import { ignite } from "./pointing";

const DRAG_PX = 3; // A pointer that has moved less than this has clicked.
const MOST_POINTS = 5000;
const NUDGE_PX = { plain: 20, shift: 4 };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const points = signal<LonLat[]>([]);
const shape = computed(() => shapeOf(tool.value));

export const canFinish = computed(() => points.value.length >= (shape.value === "area" ? 3 : 2));

export function finishShape(): void {
  if (!canFinish.value) return;
  const stride = Math.ceil(points.value.length / MOST_POINTS);
  const [drawn, held] = [points.value.filter((_, at) => at % stride === 0), tool.value];
  points.value = [];
  if (held.kind === "order") return void giveOrder(held, drawn);
  if (held.kind === "draw") ignite(drawn);
  if (held.kind === "edge") {
    void edit({ kind: "edge", points: drawn, active: edgeIs.value === "active" });
  }
  if (held.kind === "close" || held.kind === "control")
    void edit({ kind: held.kind, points: drawn });
  putToolDown();
}

function listen(map: MapLibreMap, signal: AbortSignal): void {
  const canvas = map.getCanvas();
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
  ) => canvas.addEventListener(type, listener, { signal });
  const under = ({ clientX, clientY }: PointerEvent) => {
    const { left, top } = canvas.getBoundingClientRect();
    return map.unproject([clientX - left, clientY - top]).toArray();
  };
  const gap = (a: LonLat, b: LonLat) => map.project(a).dist(map.project(b));
  /** A second corner on the same spot ends the shape. */
  const corner = (at: LonLat) => {
    const last = points.value.at(-1);
    if (last && gap(last, at) < DRAG_PX) finishShape();
    else points.value = [...points.value, at];
  };
  let stroke: { before: LonLat[]; first: LonLat; path: LonLat[]; isDrag: boolean } | null = null;

  on("pointerdown", (event) => {
    if (stroke) points.value = stroke.before; // A second finger means a pinch.
    const [first, draws] = [under(event), event.isPrimary && !event.button && !event.shiftKey];
    stroke = draws ? { before: points.value, first, path: [first], isDrag: false } : null;
    canvas.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    if (!stroke) return;
    const missed = event.getCoalescedEvents?.() ?? [];
    stroke.path.push(...(missed.length ? missed : [event]).map(under));
    stroke.isDrag ||= gap(stroke.first, under(event)) >= DRAG_PX;
    if (stroke.isDrag) points.value = [...stroke.before, ...stroke.path];
  });
  on("pointerup", () => {
    if (stroke?.isDrag) finishShape();
    else if (stroke) corner(stroke.first);
    stroke = null;
  });
  on("keydown", (event) => {
    const [arrow, step] = [ARROWS[event.key], NUDGE_PX[event.shiftKey ? "shift" : "plain"]];
    if (arrow) map.panBy([arrow[0] * step, arrow[1] * step], { animate: false });
    else if (event.key === "Enter" && !event.shiftKey) corner(map.getCenter().toArray());
    else if (event.key === "Backspace") points.value = points.value.slice(0, -1);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}

export function handleDrawing(map: MapLibreMap): void {
  effect(() => {
    if (!shapeOf(tool.value)) return;
    const listening = new AbortController();
    listen(map, listening.signal);
    map.getContainer().dataset.draws = "";
    map.dragPan.disable();
    map.doubleClickZoom.disable();
    return () => {
      listening.abort();
      points.value = [];
      delete map.getContainer().dataset.draws;
      map.dragPan.enable();
      setTimeout(() => map.doubleClickZoom.enable()); // A double click may have ended the shape.
    };
  });
  effect(() => {
    const drawn = points.value.length ? points.value : (refused.value?.points ?? []);
    const isArea = shape.value === "area" && drawn.length > 2;
    const body = isArea ? [polygon(drawn)] : drawn.length > 1 ? [line(drawn)] : [];
    const features = [...body, ...drawn.slice(-1).map(point)];
    const properties = { refused: drawn !== points.value };
    const data = collection(features.map((feature) => ({ ...feature, properties })));
    map.getSource<GeoJSONSource>("sketch")?.setData(data);
    sketch.value = isArea && tool.peek().kind === "draw" ? sizeOf(drawn) : null;
  });
  // The tool was taken by its key or its button, and the keyboard should work the map at once.
  effect(() => {
    if (tool.value.kind !== "pan") map.getCanvas().focus({ preventScroll: true });
  });
}
