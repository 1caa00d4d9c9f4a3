import { useEffect, useRef } from "preact/hooks";
import { report } from "../../state/data";
import { entered, errors, isReading, isSending, preview, submit } from "../../state/form";
import { cancel, running } from "../../state/jobs";
import { catalogue } from "../../state/session";
import { Button, Sentences } from "../controls";
import { Entry } from "./Entry";
import { Files } from "./Files";
import { Roster } from "./Roster";

const MAIN = ["name", "start", "hours", "wind_speed", "wind_from", "curing"];

/** The fields for dryness that the map's fuels read, and any that has something to say. */
function dryness(): string[] {
  const { systems = ["fbp"], weather } = preview.value ?? {};
  const hasFile = weather && entered.value.files.length > 0;
  const codes = ["ffmc", "bui", ...(hasFile ? ["starting_codes"] : [])];
  return [
    ...(systems.includes("us") ? ["moisture"] : []),
    ...(systems.includes("fbp") ? codes : []),
  ];
}

export function IncidentForm() {
  const [view, element] = [preview.value, useRef<HTMLFormElement>(null)];
  const isNew = view?.is_new ?? !entered.value.edits;
  const send = async (event: Event) => {
    event.preventDefault();
    const changed = await submit();
    if (changed) report("Saved.", { ...changed, notes: changed.notes.filter(isNews) });
    setTimeout(() => element.current?.querySelector(".wrong")?.scrollIntoView({ block: "center" }));
  };
  const isNews = (note: string) => !view?.warnings.includes(note);
  const job = isSending.value && running.value.at(-1);
  return (
    <form ref={element} class="incident-form" aria-busy={isReading.value} onSubmit={send}>
      <div>
        <Files />
        <fieldset>
          <legend>The incident</legend>
          <Entry name="name" help="" />
          <Entry
            name="place"
            label="Place"
            example="51°39.2'N 115°28.6'W"
            help={isNew ? "Degrees, MGRS or UTM." : "Another place starts the fire anew."}
          />
          <Entry name="start" example="2025-07-31 14:00" help="Local time, or “now”." />
          <Entry name="zone" label="Time zone" list="zones" help="Taken from the place." />
          <Entry name="hours" unit="hours" help="" />
        </fieldset>
        <fieldset>
          <legend>Weather and dryness</legend>
          {view?.weather && (
            <p class="note wide">
              The weather runs from {view.weather}. Its values for now are shown. One that you type
              replaces them for the whole run.
            </p>
          )}
          <Entry name="wind_speed" />
          <Entry name="wind_from" help="Degrees from true north, or such as SW." />
          {dryness().map((name) => (
            <Entry key={name} name={name} example={name === "starting_codes" ? "85, 6, 15" : ""} />
          ))}
          <Entry name="curing" label="Grass curing" unit="%" />
        </fieldset>
        <Roster />
        <More shown={[...MAIN, ...dryness()]} />
        {view?.warnings.map((warning) => (
          <p key={warning} class="caution">
            {warning}
          </p>
        ))}
        <Sentences title="What is assumed" sentences={view?.assumptions} open />
        <Sentences title="What was read" sentences={view?.understood} />
      </div>
      <footer>
        <small aria-live="polite">
          {job ? `${job.message}…` : isReading.value && "Reading…"}
          {!job && !isReading.value && !!view?.warnings.length && "Read the cautions above."}
        </small>
        {job && <Button onClick={() => cancel(job.id)}>Cancel</Button>}
        <button type="submit" class="button primary" disabled={isSending.value}>
          {isNew ? "Start the incident" : "Save the changes"}
        </button>
      </footer>
      <datalist id="zones">
        {Intl.supportedValuesOf("timeZone").map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </form>
  );
}

/** Every other setting that a message may name. It opens when one of them is wrong. */
function More({ shown }: { shown: string[] }) {
  const fields = (catalogue.value?.fields ?? []).filter(({ name }) => !shown.includes(name));
  const element = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (!element.current || !fields.some(({ name }) => name in errors.value)) return;
    element.current.open = true;
    element.current.querySelector(".wrong")?.scrollIntoView({ block: "center" });
  }, [errors.value]);
  return (
    <details ref={element}>
      <summary>More settings</summary>
      {[...Map.groupBy(fields, ({ group }) => group)].map(([group, own]) => (
        <fieldset key={group}>
          <legend>{group}</legend>
          {own.map(({ name, unit }) => (
            <Entry key={name} name={name} unit={unit} />
          ))}
        </fieldset>
      ))}
    </details>
  );
}
