/** A proposal: the fires by rank, each with the units that it gets and what they buy. */
import { FileText } from "lucide-preact";
import type { Proposal } from "../../api/types";
import { figure, percent } from "../../figures";
import { length, stamp } from "../../format";
import { fires, saveProposal } from "../../state/dispatch";
import { system } from "../../state/preferences";
import { Badge, typeName } from "../Badge";
import { Button, Section } from "../controls";
import { Table } from "../Table";

type Estimate = Proposal["loss"];

function cell({ mean, low, high }: Estimate, write = figure): [string, string] {
  return [write(mean), `${write(low).replace(" %", "")}–${write(high)}`];
}

function nameOf(incident: string): string {
  return fires.value?.find(({ id }) => id === incident)?.name ?? "";
}

export function Moves({ proposal }: { proposal: Proposal }) {
  const { time, loss, baselines, shares, moves, warnings, verdict, method } = proposal;
  const unsent = proposal.unsent[system.value] ?? [];
  return (
    <>
      <Section title={`Proposed at ${stamp(time)}`}>
        <p class="verdict">
          {moves.length || "No"} {moves.length === 1 ? "move" : "moves"}
        </p>
        <p>{verdict}</p>
        <Button icon={FileText} onClick={() => saveProposal(proposal)}>
          One page (PDF)
        </Button>
      </Section>
      {shares.map((share) => (
        <Share key={share.incident} share={share} moves={moves} />
      ))}
      {unsent.length > 0 && (
        <Section title="Not sent">
          {unsent.map(([unit, why]) => (
            <p key={unit}>
              <b>{unit}:</b> {why}
            </p>
          ))}
        </Section>
      )}
      <Section title="How sure that is">
        <Table
          label="Against rules of thumb"
          columns={["Loss at all fires, points"]}
          rows={[
            ["This proposal", cell(loss)],
            ...Object.entries(baselines).map(([rule, own]): [string, [string, string]] => [
              rule,
              cell(own),
            ]),
          ]}
        />
        <p class="note">Means, with 95 % intervals. {method}</p>
        {warnings.map((warning) => (
          <p key={warning} class="caution">
            {warning}
          </p>
        ))}
      </Section>
    </>
  );
}

function Share({ share, moves }: { share: Proposal["shares"][number]; moves: Proposal["moves"] }) {
  const name = nameOf(share.incident);
  const coming = moves.filter(({ target }) => target === share.incident);
  const gains = Object.entries(share.one_more)
    .filter(([, { low }]) => low > 0)
    .sort(([, a], [, b]) => b.mean - a.mean)
    .map(([type, { mean }]) => `${typeName(type)} ${figure(mean)}`);
  return (
    <section class="section" aria-label={`Share of ${name}`}>
      <h3>
        {share.rank}. {name}
      </h3>
      <ul class="spares">
        {coming.map(({ unit, type, source, arrives, distance_m }) => (
          <li key={unit}>
            <Badge type={type} />
            <span>
              <b>{unit}</b> {source && `from ${nameOf(source)}`}
            </span>
            <small>
              {length(distance_m)}, there at {stamp(arrives)}
            </small>
          </li>
        ))}
      </ul>
      {!coming.length && <p>No unit is sent here.</p>}
      <Table
        label={`What its share buys: ${name}`}
        columns={["Without", "With its share"]}
        rows={[
          ["Escapes", cell(share.escape_without, percent), cell(share.escape_with, percent)],
          ["Loss, points", cell(share.loss_without), cell(share.loss_with)],
        ]}
      />
      <p class="note">
        {gains.length
          ? `Points that one more would save: ${gains.join("; ")}.`
          : "One more unit would make no clear difference."}
      </p>
    </section>
  );
}
