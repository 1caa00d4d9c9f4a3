import { Flame, GraduationCap, Helicopter, Radar } from "lucide-preact";
import { planAndForecast } from "../../keys";
import { current, isForecasting } from "../../state/forecast";
import { tab } from "../../state/screen";
import { catalogue } from "../../state/session";
import { Button } from "../controls";
import { FirePanel } from "./FirePanel";
import { ForecastPanel } from "./ForecastPanel";
import { ResourcesPanel } from "./ResourcesPanel";
import type { Shown } from "./shown";
import { TrainPanel } from "./TrainPanel";

const TABS = [
  { key: "fire", name: "Fire", icon: Flame, Body: FirePanel },
  { key: "resources", name: "Resources", icon: Helicopter, Body: ResourcesPanel },
  { key: "forecast", name: "Forecast", icon: Radar, Body: ForecastPanel },
  { key: "train", name: "Train", icon: GraduationCap, Body: TrainPanel },
] as const;

function onArrow({ key, currentTarget }: KeyboardEvent): void {
  const here = currentTarget as HTMLElement;
  const next = { ArrowLeft: here.previousSibling, ArrowRight: here.nextSibling }[key];
  if (!(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
}

export function Panel({ frame, setup }: Shown) {
  const { name, Body } = TABS.find(({ key }) => key === tab.value) ?? TABS[0];
  const canPlan = !frame.status.over && !isForecasting.value;
  return (
    <aside class="panel">
      <div role="tablist">
        {TABS.map(({ key, name, icon: Icon }) => (
          <button
            key={key}
            type="button"
            role="tab"
            aria-selected={key === tab.value}
            tabIndex={key === tab.value ? 0 : -1}
            onClick={() => (tab.value = key)}
            onKeyDown={onArrow}
          >
            <Icon size={17} />
            {name}
          </button>
        ))}
      </div>
      <div key={name} role="tabpanel" aria-label={name}>
        <Body frame={frame} setup={setup} />
      </div>
      <footer>
        {!current.value && tab.value !== "train" && (
          <Button kind="primary" icon={Radar} disabled={!canPlan} onClick={planAndForecast}>
            Plan and forecast
          </Button>
        )}
        <p class="note">{catalogue.value?.caution}</p>
      </footer>
    </aside>
  );
}
