import type { components } from "./schema";

type Schemas = components["schemas"];

export type LonLat = [lon: number, lat: number];
export type Catalogue = Schemas["Catalogue"];
export type Changed = Schemas["Changed"];
export type Duty = Schemas["DutyView"];
export type Edit = Schemas["Change"]["edit"];
export type Effect = Schemas["Effect"];
export type Entry = Schemas["Entry"];
export type Figures = Schemas["Figures"];
export type FormView = Schemas["FormView"];
export type Frame = Schemas["Frame"];
export type Incident = Schemas["IncidentView"];
export type Outlook = Schemas["Outlook"];
export type Parameter = Schemas["Parameter"];
export type Pen = Schemas["PenView"];
export type Picture = Schemas["Picture"];
export type Planner = Schemas["Description"];
export type Score = Schemas["TrainingScore"];
export type Setup = Schemas["Setup"];
export type Sign = Schemas["SignView"];
export type Swatch = Schemas["Swatch"];
export type Task = NonNullable<Duty["task"]>;
export type Threat = Schemas["ThreatView"];
export type Unit = Schemas["UnitView"];
export type Words = Schemas["Words"];
export type Progress<T> = Omit<Schemas["Progress_Any_"], "result"> & { result: T | null };
