import { isBusy } from "../state/changes";
import { fires } from "../state/dispatch";
import { isPanelOpen } from "../state/screen";
import { shown } from "../state/session";
import { Dialogs } from "./Dialogs";
import { DispatchPanel } from "./dispatch/DispatchPanel";
import { MapArea } from "./MapArea";
import { Panel } from "./panels/Panel";
import { Timeline } from "./Timeline";
import { TopBar } from "./TopBar";

export function App() {
  return (
    <div class="app" data-busy={String(isBusy.value)}>
      <TopBar />
      <MapArea />
      {shown.value && <Timeline />}
      {shown.value && isPanelOpen.value && <Panel {...shown.value} />}
      {fires.value && <DispatchPanel />}
      <Dialogs />
    </div>
  );
}
