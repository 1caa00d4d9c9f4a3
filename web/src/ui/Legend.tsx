import type { Setup } from "../api/types";
import { percent } from "../figures";
import { capital, when } from "../format";
import { lines, signs } from "../state/duties";
import { LAYER_NAMES, layer, outlook, side } from "../state/forecast";
import { isPhone } from "../state/screen";
import { catalogue } from "../state/session";
import { Strokes } from "./Strokes";

const STARTS_OPEN = !isPhone();

function Ramp({ name, title, ends }: { name: string; title: string; ends: [string, string] }) {
  const background = `linear-gradient(90deg, ${catalogue.value?.ramps[name]})`;
  return (
    <figure class="ramp">
      <figcaption>{title}</figcaption>
      <div style={{ background }} />
      <span>{ends[0]}</span>
      <span>{ends[1]}</span>
    </figure>
  );
}

function Bands({ title }: { title: string }) {
  return (
    <figure class="bands">
      <figcaption>{title}</figcaption>
      {catalogue.value?.chances.map(([least, background]) => (
        <span key={least}>
          <i style={{ background }} />
          {percent(least)}
        </span>
      ))}
    </figure>
  );
}

function Key({ name, colour }: { name: string; colour?: string }) {
  return (
    <li>
      <i style={{ background: colour }} />
      {name}
    </li>
  );
}

/** Only what is on the map now. */
function LinesAndSigns() {
  const pens = new Map(lines.value.map(({ pen, colour }) => [pen, colour]));
  const kinds = new Set(signs.value.map(([, { kind }]) => kind));
  return (
    <ul>
      {[...pens].map(([pen, colour]) => (
        <li key={pen}>
          <svg width={30} height={10} aria-hidden="true">
            <Strokes pen={pen} colour={colour} points="3,5 27,5" />
          </svg>
          {catalogue.value?.pens[pen]?.name}
        </li>
      ))}
      {[...kinds].map((kind) => (
        <li key={kind}>
          <img src={catalogue.value?.signs[kind]} alt="" width={30} height={17} />
          {capital(kind.toLowerCase())}
        </li>
      ))}
    </ul>
  );
}

export function Legend({ setup }: { setup: Setup }) {
  const [marks, made] = [catalogue.value?.marks, outlook.value];
  const title = `${LAYER_NAMES[layer.value]}, ${side.value === "with_plan" ? "with plan" : "no plan"}`;
  return (
    <details class="card legend" open={STARTS_OPEN}>
      <summary>Legend</summary>
      {made && layer.value === "probability" && <Bands title={title} />}
      {made && layer.value !== "probability" && (
        <Ramp
          name={layer.value}
          title={title}
          ends={
            layer.value === "arrival"
              ? [when(made.from_minute), when(made.until_minute)]
              : ["0 %", "100 %"]
          }
        />
      )}
      <Ramp name="fire" title="Burning" ends={["Full fuel", "Nearly none"]} />
      <ul class="pairs">
        <Key name="Burnt out" colour={marks?.burned} />
        <Key name="Suppressant" colour={marks?.drop} />
        <Key name="Line built" colour={marks?.line} />
        {setup.closed.length > 0 && <Key name="No-go area" colour="#a9aba8" />}
      </ul>
      <LinesAndSigns />
      <details>
        <summary>Ground</summary>
        <ul>
          {setup.legend.map(({ key, name, colour }) => (
            <Key key={key} name={name} colour={colour} />
          ))}
        </ul>
      </details>
    </details>
  );
}
