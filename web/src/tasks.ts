/** What a unit can be told to do. */
import {
  Flame,
  FlameKindling,
  House,
  type LucideIcon,
  Road,
  Shield,
  Shovel,
  Spline,
} from "lucide-preact";
import type { Task } from "./api/types";

type About = {
  doing: string;
  verb: string;
  icon: LucideIcon;
  /** How to give the order, with % for the unit. */
  hint: string;
  isLine?: boolean;
};

export const TASKS: Record<Task, About> = {
  direct: {
    doing: "Direct attack",
    verb: "Attack",
    icon: Flame,
    hint: "Click the part of the fire's edge where % should start.",
  },
  line: {
    doing: "Indirect line",
    verb: "Line",
    icon: Spline,
    hint: "Drag along the line that % should build.",
    isLine: true,
  },
  protect: {
    doing: "Protect",
    verb: "Protect",
    icon: Shield,
    hint: "Click the place round which % should build line.",
  },
  burnout: {
    doing: "Burnout",
    verb: "Burn out",
    icon: FlameKindling,
    hint: "Drag along the line or road from which % should burn out. The fire that it lights is real.",
    isLine: true,
  },
  hold: {
    doing: "Hold and mop up",
    verb: "Hold",
    icon: Shovel,
    hint: "Drag along the line that % should hold and mop up.",
    isLine: true,
  },
  improve: {
    doing: "Road as line",
    verb: "Improve road",
    icon: Road,
    hint: "Drag along the road that % should clear as a line.",
    isLine: true,
  },
  defend: {
    doing: "Defend houses",
    verb: "Defend",
    icon: House,
    hint: "Click the houses that % should prepare and defend.",
  },
};
