import type { Frame, Setup } from "../../api/types";

export type Shown = { frame: Frame; setup: Setup };
