/** The kinds of plan that the planner weighed, with the figures that the briefing gives. */
import { Columns3 } from "lucide-preact";
import type { Figures, Outlook } from "../../api/types";
import { figure, percent } from "../../figures";
import { isForecasting, weighAlternatives } from "../../state/forecast";
import { dialog } from "../../state/screen";
import { Button, Section } from "../controls";
import { Table } from "../Table";

export const FIGURES: [name: string, write: (figures: Figures) => string][] = [
  ["Crews caught", ({ crews_caught }) => percent(crews_caught)],
  ["Loss, points", ({ loss }) => figure(loss)],
  ["Worst tenth of fires", ({ worst_tenth }) => figure(worst_tenth)],
  ["Contained", ({ contained }) => percent(contained)],
  ["Crew hours exposed", ({ exposure_hours }) => figure(exposure_hours)],
  ["Resource hours", ({ resource_hours }) => figure(resource_hours)],
];

export function Alternatives({ outlook }: { outlook: Outlook }) {
  const { alternatives, is_coarse, is_trial } = outlook;
  if (!alternatives.length) return null;
  const compare = async () => {
    await weighAlternatives(outlook);
    dialog.value = { kind: "compare" };
  };
  return (
    <Section title="The planner's choices">
      <div class="alternatives">
        <Table
          label="The planner's choices"
          columns={alternatives.map(({ name }) => name)}
          rows={FIGURES.map(([name, write]) => [
            name,
            ...alternatives.map(({ figures }): [string] => [write(figures)]),
          ])}
        />
      </div>
      <p class="note">
        The first is the plan above.{" "}
        {is_coarse && "They were weighed on larger cells, so its figures differ here."}
      </p>
      {!is_trial && (
        <Button icon={Columns3} disabled={isForecasting.value} onClick={compare}>
          See them on the map
        </Button>
      )}
    </Section>
  );
}
