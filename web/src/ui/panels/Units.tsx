/** Each unit with its order. Choosing one shows why, its routes on the map, and what to do next. */
import { MapPin, PinOff } from "lucide-preact";
import { Fragment } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Duty, Unit } from "../../api/types";
import { figure } from "../../figures";
import { capital, fireline, when } from "../../format";
import { findWork } from "../../map/camera";
import { theMap } from "../../map/map";
import { edit } from "../../state/changes";
import { colourOf, sequenceOf, wordsOf } from "../../state/duties";
import { duties, outlook } from "../../state/forecast";
import { pause } from "../../state/playback";
import { positions } from "../../state/preferences";
import { type Tool, tool } from "../../state/screen";
import { selection } from "../../state/selection";
import { catalogue, frame } from "../../state/session";
import { TASKS } from "../../tasks";
import { Badge } from "../Badge";
import { Button } from "../controls";
import { BY_HAND } from "./PlannerForm";

const ROLES: Record<string, string> = {
  reserve: "Reserve",
  release: "Free to release",
  unable: "Cannot help",
  refused: "Refused",
};

/** A unit that waits for an order by hand was not put in reserve by anyone. */
function isWaiting({ rationale }: Duty): boolean {
  return rationale?.cause === "no_gain" && frame.value?.settings.planner === BY_HAND;
}

function saving(points: number): string {
  if (figure(Math.abs(points)) === "0") return "Taking it away alone changes no loss.";
  return `Without it, the loss would be ${figure(Math.abs(points))} points ${points > 0 ? "more" : "less"}.`;
}

function choose(what: typeof selection.value): void {
  selection.value = what;
  if (theMap.value && outlook.value) findWork(theMap.value);
}

/** A unit that a plan only tries is not in the incident. */
function onTrial({ unit: name, type }: Duty): Unit {
  const idle = { activity: "", cause: "", pinned: false, line_m: 0, drops: 0, arrives_minute: 0 };
  return { name, type, at: [0, 0], tasks: [], ...idle };
}

/** By division, if the plan has any. Choosing one lights up all its work. */
export function Units({ units }: { units: Unit[] }) {
  const dutyOf = ({ name }: Unit) => duties.value.find(({ unit }) => unit === name);
  const tried = duties.value.filter(({ unit }) => units.every(({ name }) => name !== unit));
  const groups = [
    ...Map.groupBy([...units, ...tried.map(onTrial)], (unit) => dutyOf(unit)?.division ?? ""),
  ];
  const rank = (title: string) => (title.startsWith("Division") ? 0 : title ? 1 : 2);
  groups.sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b));
  return groups.map(([division, own]) => {
    const isLit = selection.value.division === division;
    return (
      <Fragment key={division}>
        {groups.length > 1 && !division && <p class="division">Not in a division</p>}
        {division && (
          <button
            type="button"
            class="division"
            aria-pressed={isLit}
            onClick={() => choose(isLit ? {} : { division })}
          >
            {division} <small>{own.length > 1 ? `${own.length} units` : "1 unit"}</small>
          </button>
        )}
        <ul class="units">
          {own.map((unit) => (
            <UnitRow key={unit.name} unit={unit} duty={dutyOf(unit)} />
          ))}
        </ul>
      </Fragment>
    );
  });
}

function progress({ activity, cause, drops, line_m, arrives_minute }: Unit): string {
  if (arrives_minute > (frame.value?.minute ?? 0)) return `Arrives at ${when(arrives_minute)}`;
  const done = drops
    ? `${drops} ${drops > 1 ? "drops" : "drop"}`
    : line_m >= 1 && `${fireline(line_m)} of line`;
  return [capital(activity), cause, done].filter(Boolean).join(" · ");
}

function take(next: Tool): void {
  pause();
  tool.value = next;
}

function UnitRow({ unit, duty: told }: { unit: Unit; duty?: Duty }) {
  const duty = told && !isWaiting(told) ? told : undefined;
  const { name } = unit;
  const words = duty && wordsOf(duty);
  const summary = outlook.value && words && (words.order ? `${words.order}.` : words.reason);
  const isOpen = selection.value.unit === name;
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isOpen) row.current?.scrollIntoView({ block: "nearest" });
  }, [isOpen]);
  return (
    <li ref={row} aria-label={name}>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => choose(isOpen ? {} : { unit: name })}
      >
        <Badge type={unit.type} pinned={unit.pinned} />
        <b>{name}</b>
        {duty?.number ? (
          <OrderNumber duty={duty} />
        ) : (
          <span>
            {duty?.task
              ? TASKS[duty.task].doing
              : (ROLES[duty?.rationale?.role ?? ""] ?? "No order")}
          </span>
        )}
        <small>{summary || progress(unit)}</small>
      </button>
      {isOpen && (
        <div>
          {(duty ? sequenceOf(duty) : []).map((one) => (
            <Order key={`${one.start_minute} ${one.path[0]}`} duty={one} isFirst={one === duty} />
          ))}
          <div class="row">
            {unit.tasks.map((task) => (
              <Button
                key={task}
                icon={TASKS[task].icon}
                label="Pin it to an order that the planner will work around"
                onClick={() => take({ kind: "order", unit: name, task })}
              >
                {TASKS[task].verb}
              </Button>
            ))}
            <Button icon={MapPin} onClick={() => take({ kind: "move", unit: name })}>
              Place
            </Button>
            {unit.pinned && (
              <Button icon={PinOff} onClick={() => edit({ kind: "pin", unit: name })}>
                Unpin
              </Button>
            )}
          </div>
        </div>
      )}
    </li>
  );
}

/** One order in full, as the action plan has it. */
function Order({ duty, isFirst }: { duty: Duty; isFirst: boolean }) {
  const { order, reason, safety, when: span } = wordsOf(duty);
  const start = duty.start_minute === null || isFirst ? "" : `from ${when(duty.start_minute)}`;
  const isShown = isFirst && outlook.value; // Its row says so already.
  return (
    <div class="order">
      {!isFirst && (
        <p>
          <b>Then</b> <OrderNumber duty={duty} />{" "}
          {order ? `${order}.` : duty.task && TASKS[duty.task].doing}
        </p>
      )}
      {(order || !isShown) && (
        <p>
          <b>{(span || start) && `${capital(span || start)}.`}</b> {reason}
        </p>
      )}
      {safety && <p class="safety">{safety}</p>}
      {duty.saves !== null && <p>{saving(duty.saves)}</p>}
      {duty.signs.map(({ kind, label, positions: written }) => (
        <p key={kind} class="waypoint">
          <img src={catalogue.value?.signs[kind]} alt="" />
          <b>{label || capital(kind.toLowerCase())}</b> {written[positions.value]}
        </p>
      ))}
    </div>
  );
}

function OrderNumber({ duty: { number, type } }: { duty: Duty }) {
  return (
    number && (
      <span class="order-number" style={{ color: colourOf(type) }}>
        {number}
      </span>
    )
  );
}
