import "@fontsource-variable/inter/wght.css";
import "maplibre-gl/dist/maplibre-gl.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/map.css";
import "./styles/panels.css";
import "./styles/timeline.css";
import "./styles/dialogs.css";
import "./styles/form.css";
import "./styles/compare.css";
import "./styles/dispatch.css";
import "./styles/phone.css";
import { render } from "preact";
import { answer, api } from "./api/client";
import type { Catalogue, Entry } from "./api/types";
import { onKey } from "./keys";
import { catchUpWithOtherTabs, inTurn } from "./state/changes";
import { ALL_FIRES, loadFires } from "./state/dispatch";
import { catalogue, load, show } from "./state/session";
import { App } from "./ui/App";

/** The incident in the address, or else the one that was asked for, or else the latest. */
async function start(): Promise<void> {
  catalogue.value = await answer<Catalogue>(api.GET("/api/catalogue"));
  const ids = (await answer<Entry[]>(api.GET("/api/incidents"))).map(({ id }) => id);
  const named = location.hash.slice(1);
  if (named === ALL_FIRES) return loadFires();
  const id = [named, catalogue.value.opening, ids[0]].find((id) => id && ids.includes(id));
  if (id && named !== "new") show(await load(id));
}

void inTurn(start);
render(<App />, document.body);
addEventListener("keydown", onKey);
addEventListener("hashchange", () => inTurn(start));
addEventListener("focus", catchUpWithOtherTabs);
