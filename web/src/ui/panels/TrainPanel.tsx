import { signal } from "@preact/signals";
import { Flag, Hand, Play } from "lucide-preact";
import type { Score } from "../../api/types";
import { figure, percent } from "../../figures";
import { amount } from "../../format";
import { edit, onBranch } from "../../state/changes";
import { pause, scrubTo, togglePlay } from "../../state/playback";
import { selection } from "../../state/selection";
import { branch, incident } from "../../state/session";
import { Button, Section } from "../controls";
import { Table } from "../Table";
import { Debrief } from "./Debrief";
import { BY_HAND } from "./PlannerForm";
import type { Shown } from "./shown";
import { Units } from "./Units";

const VERDICTS = { won: "You beat the planner", lost: "The planner did better", draw: "A draw" };

/** A score, and the moment that ends the exercise which it is for. */
const latest = signal<{ score: Score; end?: string } | null>(null);

async function finish(): Promise<void> {
  pause();
  const changed = await onBranch("score");
  const own = changed?.incident.branches.find(({ id }) => id === changed.branch);
  if (changed?.score) latest.value = { score: changed.score, end: own?.steps.at(-1)?.moment };
}

export function TrainPanel({ frame }: Shown) {
  const [held, here] = [latest.value, branch.value];
  if (held && here && (held.end === here.steps.at(-1)?.moment || held.score.replay === here.id)) {
    return <Result score={held.score} end={held.end} />;
  }
  if (frame.settings.planner !== BY_HAND) {
    const start = () => {
      pause();
      selection.value = { unit: frame.units[0]?.name };
      return edit({ kind: "planner", planner: BY_HAND, seconds: frame.settings.seconds });
    };
    return (
      <Section title="Can you beat the planner?">
        <p>
          Take command from this moment and give the orders yourself. Then the planner fights the
          very same fire with the same resources, and you see both scores.
        </p>
        <Button
          kind="primary"
          icon={Hand}
          disabled={!frame.units.length || frame.status.over}
          onClick={start}
        >
          Take command
        </Button>
        {!frame.units.length && <p class="note">Add some resources first.</p>}
      </Section>
    );
  }
  return (
    <Section title="You are in command">
      <p>Choose a unit and give it an order. Play, and pause to change orders as the fire moves.</p>
      <Button
        kind="primary"
        icon={Flag}
        label="Your orders stand to the end of the run"
        onClick={finish}
      >
        Finish and score
      </Button>
      <Units units={frame.units} />
    </Section>
  );
}

function Result({ score, end }: { score: Score; end?: string }) {
  const rows = { You: score.by_hand, Planner: score.by_planner, Nobody: score.unfought };
  const [mine, rival] = [score.by_hand.outcome.loss, score.by_planner.outcome.loss];
  const gap = `${percent(Math.abs(mine - rival) / Math.max(mine, rival, 1e-9))} less loss`;
  const caught =
    (score.by_hand.outcome.crews_caught && "Your crew was caught") ||
    (score.by_planner.outcome.crews_caught && "Its crew was caught");
  const own = incident.value?.branches.find(({ steps }) => steps.at(-1)?.moment === end);
  const watch = (id?: string) => {
    scrubTo(score.first_step, id);
    void togglePlay();
  };
  return (
    <>
      <Section title="Score">
        <p class="verdict">
          {VERDICTS[score.verdict]} <small>{caught || (score.verdict !== "draw" && gap)}</small>
        </p>
        <Table
          label="Score"
          columns={["Score", "Area", "People", "Loss"]}
          rows={Object.entries(rows).map(([name, { saved_pct, outcome }]) => [
            name,
            [saved_pct === null ? "–" : figure(Math.round(saved_pct))],
            [amount("area", outcome.area_ha)],
            [figure(outcome.people)],
            [figure(outcome.loss)],
          ])}
        />
        <p class="note">
          The score is the percentage of loss saved, against nobody fighting this one fire. To try
          again, go back on your branch and change an order.
        </p>
        <div class="row">
          <Button icon={Play} onClick={() => watch(score.replay)}>
            Watch the planner
          </Button>
          <Button icon={Play} onClick={() => watch(own?.id)}>
            Watch mine
          </Button>
        </div>
        <Button
          kind="quiet"
          onClick={() => {
            latest.value = null;
            scrubTo(score.first_step, own?.id);
          }}
        >
          Try again
        </Button>
      </Section>
      <Debrief score={score} branch={own?.id} />
    </>
  );
}
