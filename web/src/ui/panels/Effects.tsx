import type { Effect, Outlook } from "../../api/types";
import { figure, percent } from "../../figures";
import { measure } from "../../format";
import { type Row, SIDES, Table } from "../Table";

/** The plain reading of the change in loss, which claims no more than the runs bear out. */
export function verdict({ before, change }: Effect): [headline: string, detail: string] {
  if (change.low <= 0 && change.high >= 0) return ["No clear change in loss", ""];
  const [low = 0, high = 0] = [change.low, change.high]
    .map((end) => Math.abs(end) / before.mean)
    .map((share) => (change.mean < 0 ? Math.min(share, 1) : share))
    .sort((a, b) => a - b);
  const share = percent(Math.abs(change.mean) / before.mean);
  return [
    `${share} ${change.mean < 0 ? "less" : "more"} loss`,
    percent(low) === percent(high) ? "" : `${percent(low)} to ${percent(high)}`,
  ];
}

/** The chance of crews being caught is never left out, and never rounded away. */
function Safety({ outlook: { effects, runs, duties, alarms } }: { outlook: Outlook }) {
  const chance = effects.crews_caught?.after;
  return (
    <>
      {alarms.map((alarm) => (
        <p key={alarm} class="wrong">
          {alarm}
        </p>
      ))}
      {chance?.mean === 0 && duties.some(({ pen }) => pen !== "drop") && (
        <p>
          No crew is caught in these {runs} fires, which cannot rule out a chance of{" "}
          {percent(chance.high)}.
        </p>
      )}
    </>
  );
}

export function Effects({ outlook }: { outlook: Outlook }) {
  const { effects, runs } = outlook;
  const area = measure("area");
  const measures: [string, Effect | undefined, (value: number) => string][] = [
    [`Area, ${area.symbol}`, effects.burned_ha, (value) => figure(value * area.factor)],
    ["People reached", effects.people, figure],
    ["Buildings reached", effects.buildings, figure],
    ["Loss, points", effects.loss, figure],
    ["Contained", effects.contained, percent],
  ];
  const rows = measures.flatMap(([name, effect, write]): Row[] => {
    if (!effect || effect.before.high + effect.after.high === 0) return [];
    const cell = ({ mean, low, high }: Effect["before"]): [string, string] => [
      write(mean),
      `${write(low).replace(" %", "")}–${write(high)}`,
    ];
    return [[name, cell(effect.before), cell(effect.after)]];
  });
  const [headline, detail] = effects.loss ? verdict(effects.loss) : [];
  return (
    <>
      <p class="verdict">
        {headline} <small>{detail}</small>
      </p>
      <Safety outlook={outlook} />
      <Table label="What the plan buys" columns={SIDES} rows={rows} />
      <p class="note">
        Means of {runs} simulated fires, with 95 % intervals that leave out errors in the model.
      </p>
    </>
  );
}
