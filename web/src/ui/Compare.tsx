/** The plans of this step, side by side. */
import type { LonLat, Outlook, Picture } from "../api/types";
import { figure } from "../figures";
import { amount, when } from "../format";
import { bounds } from "../map/geometry";
import { workOf } from "../state/duties";
import { choosePlan, current, options, picked } from "../state/forecast";
import { dialog } from "../state/screen";
import { frame, setup } from "../state/session";
import { Button } from "./controls";
import { FIGURES } from "./panels/Alternatives";
import { verdict } from "./panels/Effects";
import { Strokes } from "./Strokes";

const [WIDTH, HEIGHT] = [240, 170];

type Measure = [name: string, write: (plan: Outlook) => string | undefined, key?: string];

const mean = (key: string, write: (value: number) => string) => (plan: Outlook) =>
  plan.effects[key] && write(plan.effects[key].after.mean);

const MEASURES: Measure[] = [
  ...FIGURES.map(([name, write]): Measure => [name, ({ figures }) => write(figures)]),
  ["Area", mean("burned_ha", (value) => amount("area", value))],
  ["People reached", mean("people", figure), "people"],
  ["Buildings reached", mean("buildings", figure), "buildings"],
  [
    "Units at work",
    ({ duties }) => `${duties.filter(({ task }) => task).length} of ${duties.length}`,
  ],
];

export function Compare() {
  const plans = options.value;
  const first = plans[0];
  if (!first) return <p>No plan has been made at this step.</p>;
  const place = projection(plans);
  const leave = (action: () => unknown) => () => {
    dialog.value = null;
    action();
  };
  const rows = MEASURES.filter(([, , key]) => !key || first.effects[key]?.before.high);
  return (
    <>
      <div class="compare">
        <table aria-label="Plans side by side">
          <thead>
            <tr>
              <td />
              {plans.map((plan) => (
                <th key={plan.plan} scope="col">
                  <b>{plan.name}</b> <small>{plan.alternatives[0]?.name}</small>
                  <SmallMap plan={plan} place={place} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            <tr>
              <th scope="row">Against the first</th>
              {plans.map(({ plan, versus }) => (
                <td key={plan}>
                  {versus ? verdict(versus)[0] : "–"}
                  <small>{versus && verdict(versus)[1]}</small>
                </td>
              ))}
            </tr>
            {rows.map(([name, write]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {plans.map((plan) => (
                  <td key={plan.plan}>{write(plan)}</td>
                ))}
              </tr>
            ))}
            <tr>
              <td />
              {plans.map(({ plan }) => (
                <td key={plan}>
                  <div class="row">
                    <Button onClick={leave(() => (picked.value = plan))}>Show</Button>
                    {plan === current.value?.plan ? (
                      <Button disabled onClick={() => {}}>
                        In force
                      </Button>
                    ) : (
                      <Button kind="primary" onClick={leave(() => choosePlan(plan))}>
                        Use this plan
                      </Button>
                    )}
                  </div>
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      </div>
      <p class="note">
        Means of {first.runs} simulated fires from {when(first.from_minute)} to{" "}
        {when(first.until_minute)}. Every plan meets the same draws of weather and luck. The darker
        the map, the likelier the ground is to burn.
      </p>
    </>
  );
}

type Place = (at: LonLat) => LonLat;

/** One scale for all the small maps, which hold the work and the likely extent. North is up. */
function projection(plans: Outlook[]): Place {
  const points = plans.flatMap((plan) => [
    ...(plan.with_plan.extents[0]?.outline.flat() ?? []),
    ...plan.duties.flatMap(workOf).flatMap(({ path }) => path),
  ]);
  const [west, south, east, north] = bounds(points.length ? points : (setup.value?.corners ?? []));
  const squeeze = Math.cos((north * Math.PI) / 180);
  const scale = 0.8 * Math.min(WIDTH / ((east - west) * squeeze), HEIGHT / (north - south));
  return ([lon, lat]) => [
    WIDTH / 2 + (lon - (west + east) / 2) * squeeze * scale,
    HEIGHT / 2 - (lat - (south + north) / 2) * scale,
  ];
}

function SmallMap({ plan, place }: { plan: Outlook; place: Place }) {
  const lines = plan.duties
    .flatMap(workOf)
    .map(({ path, ...rest }) => ({ ...rest, points: path.map(place).join(" ") }));
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Its orders and its forecast">
      <Laid picture={plan.with_plan.probability} place={place} />
      <Laid picture={frame.value?.fire} place={place} />
      {lines.map((line) => (
        <Strokes key={line.points} {...line} scale={0.6} />
      ))}
      {setup.value?.places.slice(0, 6).map(({ name, at }) => (
        <text key={name} x={place(at)[0]} y={place(at)[1]}>
          {name}
        </text>
      ))}
    </svg>
  );
}

function Laid({ picture, place }: { picture?: Picture | null; place: Place }) {
  const [origin, right, , down] = picture?.corners.map(place) ?? [];
  if (!picture || !origin || !right || !down) return null;
  const [x, y] = origin;
  const transform = `matrix(${[right[0] - x, right[1] - y, down[0] - x, down[1] - y, x, y]})`;
  return (
    <image
      href={picture.url}
      width={1}
      height={1}
      preserveAspectRatio="none"
      transform={transform}
    />
  );
}
