import { FolderOpen, X } from "lucide-preact";
import { amount, capital } from "../../format";
import { chooseFiles } from "../../state/data";
import { enter, entered, errors, preview, read } from "../../state/form";
import { catalogue } from "../../state/session";
import { Button, Choice, Select } from "../controls";
import { Wrong } from "./Entry";

const MOST_SHOWN = 8;

function change(what: Parameters<typeof enter>[0]): void {
  enter(what);
  void read();
}

export function Files() {
  const [{ files, role, fire, open_data, edits }, view] = [entered.value, preview.value];
  const list = (
    <ul class="chips">
      {files.map((file) => (
        <li key={file.name}>
          {file.name}
          <Button
            kind="quiet"
            icon={X}
            label={`Remove ${file.name}`}
            onClick={() => change({ files: files.filter((other) => other !== file), fire: null })}
          />
        </li>
      ))}
    </ul>
  );
  return (
    <fieldset>
      <legend>Files</legend>
      <div class="wide stack">
        <div class="row">
          <Button icon={FolderOpen} onClick={chooseFiles}>
            Add files
          </Button>
          <small>Or drop them here: fuel, elevation, weather, perimeters, roads, places.</small>
        </div>
        {files.length > MOST_SHOWN ? (
          <details>
            <summary>{files.length} files</summary>
            {list}
          </details>
        ) : (
          list
        )}
        <Wrong name="files" />
        {files.length > 0 && (role || errors.value.files) && (
          <Select
            label="What the file holds"
            options={["", ...(catalogue.value?.roles ?? [])].map((key) => [
              key,
              capital(key.replaceAll("_", " ")) || "Work it out",
            ])}
            value={role}
            onChange={(role) => change({ role })}
          />
        )}
        {!!view?.fires.length && (
          <Select
            label="Which fire"
            options={[
              ["", "Choose one"],
              ...view.fires.map(({ name, area_ha, date, place }, index): [string, string] => [
                String(index),
                [name || "Unnamed", amount("area", area_ha), date, place]
                  .filter(Boolean)
                  .join(" · "),
              ]),
            ]}
            value={String(fire ?? "")}
            onChange={(index) => change({ fire: index ? Number(index) : null })}
          />
        )}
        <Wrong name="fire" />
        {!edits && !view?.has_map && (
          <div class="field">
            Without a fuel map
            <Choice
              label="Ground"
              options={{ plain: "Plain, made-up ground", open: "Fetch open data" }}
              value={open_data ? "open" : "plain"}
              onChange={(ground) => enter({ open_data: ground === "open" })}
            />
          </div>
        )}
      </div>
    </fieldset>
  );
}
