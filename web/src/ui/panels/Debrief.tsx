/** What an exercise has to teach. Each finding leads to its time and place. */
import type { ComponentChildren } from "preact";
import type { LonLat, Score } from "../../api/types";
import { percent } from "../../figures";
import { amount, duration, fireline, when } from "../../format";
import { theMap } from "../../map/map";
import { scrubTo } from "../../state/playback";
import { finding } from "../../state/screen";
import { selection } from "../../state/selection";
import { incident } from "../../state/session";
import { Section } from "../controls";

const MOST = 6;

type Spot = { unit: string; minute: number; at: LonLat };

export function Debrief({ score, branch }: { score: Score; branch?: string }) {
  const { breaches, idle, near_misses } = score.debrief;
  const steps = incident.value?.branches.find(({ id }) => id === branch)?.steps ?? [];
  const item = ({ unit, minute, at }: Spot, text: ComponentChildren) => {
    const visit = () => {
      const step = steps.findIndex((one) => one.minute >= minute);
      scrubTo(step < 0 ? Infinity : step, branch);
      [selection.value, finding.value] = [{ unit }, at];
      theMap.value?.easeTo({ center: at });
    };
    return (
      <li key={`${unit} ${minute} ${at}`}>
        <button type="button" title="Show it on the map" onClick={visit}>
          <b>{when(minute)}</b> {text}
        </button>
      </li>
    );
  };
  return (
    <>
      <Findings title="Near misses" none="No fierce fire came near a ground unit.">
        {near_misses.map((miss) =>
          item(
            miss,
            `Flames of ${amount("short", miss.flame_m)} came to where ${miss.unit} stood, ${
              miss.minutes_to_spare < 1
                ? "while it was there"
                : `${duration(miss.minutes_to_spare)} later`
            }.`,
          ),
        )}
      </Findings>
      <Findings title="Breaches" none="The fire crossed none of your lines.">
        {breaches.map((breach) =>
          item(
            breach,
            `The fire crossed the line of ${breach.unit} in flames of ${amount("short", breach.flame_m)}, and took ${fireline(breach.length_m)} of it.`,
          ),
        )}
      </Findings>
      <Findings title="Idle time" none="Every unit was at work while the fire spread.">
        {idle.map(({ unit, minutes, share, cause }) => (
          <li key={unit}>
            <b>{unit}</b> stood idle for {duration(minutes)}, {percent(share)} of its time:{" "}
            {cause || "it had no order"}.
          </li>
        ))}
      </Findings>
    </>
  );
}

type FindingsProps = { title: string; none: string; children: ComponentChildren[] };

function Findings({ title, none, children }: FindingsProps) {
  return (
    <Section title={title}>
      <ul class="findings">{children.slice(0, MOST)}</ul>
      {!children.length && <p class="note">{none}</p>}
      {children.length > MOST && <p class="note">And {children.length - MOST} more.</p>}
    </Section>
  );
}
