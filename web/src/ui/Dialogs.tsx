import { Printer, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { SHORTCUTS } from "../keys";
import { styleQuery } from "../state/exports";
import { entered, preview } from "../state/form";
import { dialog } from "../state/screen";
import { catalogue } from "../state/session";
import { Compare } from "./Compare";
import { Button } from "./controls";
import { IncidentForm } from "./form/IncidentForm";
import { Incidents } from "./Incidents";

function close(): void {
  dialog.value = null;
}

export function Dialogs() {
  const open = dialog.value;
  if (open?.kind === "help") return <Help />;
  if (open?.kind === "briefing") return <Briefing plan={open.plan} />;
  if (open?.kind === "form") {
    const isNew = preview.value?.is_new ?? !entered.value.edits;
    return (
      <Modal key="form" title={isNew ? "New incident" : "Incident details"}>
        <IncidentForm />
      </Modal>
    );
  }
  if (open?.kind === "compare") {
    return (
      <Modal title="Side by side">
        <Compare />
      </Modal>
    );
  }
  return (
    open && (
      <Modal title="Incidents">
        <Incidents onDone={close} />
      </Modal>
    )
  );
}

type ModalProps = { title: string; action?: ComponentChildren; children: ComponentChildren };

function Modal({ title, action, children }: ModalProps) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-label={title} onClose={close}>
      <header>
        <h2>{title}</h2>
        {action}
        <Button kind="quiet" icon={X} label="Close" onClick={() => element.current?.close()} />
      </header>
      {children}
    </dialog>
  );
}

function Help() {
  return (
    <Modal title="How it works">
      <ol>
        <li>
          <b>Start an incident.</b> Drop your files on the map, or shift-click to light a fire.
        </li>
        <li>
          <b>Call up resources,</b> and drag them to where they are.
        </li>
        <li>
          <b>Plan and forecast</b> gives orders, and shows what they buy. Compare other plans beside
          it.
        </li>
        <li>
          <b>Play</b> one possible fire. Go back and change anything to start a branch.
        </li>
        <li>
          <b>All fires</b> shares units among several incidents.
        </li>
      </ol>
      <dl class="shortcuts">
        {SHORTCUTS.map(({ shown, does }) => (
          <div key={shown}>
            <dt>{does}</dt>
            <dd>
              <kbd>{shown}</kbd>
            </dd>
          </div>
        ))}
      </dl>
      <p class="note">
        With the focus on the map, the arrows pan, + and − zoom, and Enter uses the chosen tool at
        the cross. When drawing, Enter puts down a corner, and a second Enter ends the shape.
        Right-drag tilts. Every change is saved as you make it. {catalogue.value?.caution}
      </p>
    </Modal>
  );
}

function Briefing({ plan }: { plan: string }) {
  const page = useRef<HTMLIFrameElement>(null);
  const print = (
    <Button kind="primary" icon={Printer} onClick={() => page.current?.contentWindow?.print()}>
      Print
    </Button>
  );
  return (
    <Modal title="Briefing" action={print}>
      <iframe
        ref={page}
        title="Briefing"
        sandbox="allow-same-origin allow-modals"
        src={`/api/plans/${plan}/briefing?${styleQuery()}`}
      />
    </Modal>
  );
}
