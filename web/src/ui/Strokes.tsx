import { catalogue } from "../state/session";

type Props = { pen: string; points: string; colour?: string; scale?: number };

/** A line of an SVG, in one of the map's pens. */
export function Strokes({ pen, points, colour = "#1c1c1c", scale = 1 }: Props) {
  return catalogue.value?.pens[pen]?.strokes.map((stroke) => (
    <polyline
      key={`${stroke.colour} ${stroke.width_px}`}
      points={points}
      fill="none"
      stroke={stroke.colour || colour}
      stroke-width={stroke.width_px * scale}
      stroke-dasharray={stroke.dashes_px.map((px) => px * scale).join(" ")}
      stroke-linecap={stroke.is_round ? "round" : "butt"}
      stroke-linejoin="round"
    />
  ));
}
