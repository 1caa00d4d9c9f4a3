/** Work in progress, and the latest notice. */
import { X } from "lucide-preact";
import { cancel, running } from "../state/jobs";
import { notice } from "../state/notices";
import { Button, Sentences } from "./controls";

export function Messages() {
  const told = notice.value;
  const [first, ...rest] = told?.details ?? [];
  const close = () => {
    notice.value = null;
  };
  return (
    <div class="over messages" aria-live="polite">
      {told && (
        <div class={`card notice ${told.kind}`} role={told.kind === "error" ? "alert" : "status"}>
          <div>
            <p>{told.text}</p>
            {first && <p class="note">{first}</p>}
            <Sentences title={`${rest.length} more`} sentences={rest} />
            {told.action && (
              <Button
                kind="primary"
                onClick={() => {
                  close();
                  told.action?.run();
                }}
              >
                {told.action.label}
              </Button>
            )}
          </div>
          <Button kind="quiet" icon={X} label="Dismiss" onClick={close} />
        </div>
      )}
      {running.value.map(({ id, message, share }) => (
        <div key={id} class="card job">
          <span>{message}…</span>
          {share === null ? (
            <progress key="unknown" aria-label={message} />
          ) : (
            <progress key="known" aria-label={message} value={share} />
          )}
          <Button onClick={() => cancel(id)}>Cancel</Button>
          <small>The first use after installing compiles the model, which can take a minute.</small>
        </div>
      ))}
    </div>
  );
}
