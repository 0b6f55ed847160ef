import type { Choices, Figure, Question, Scenario } from "../types.js";

export type { Choices, Question, Tested } from "../types.js";

/** What a file is for. */
export type Slot = "prices" | "factor" | "rate" | "weights";

/** Settings by the names that Rust gives them. One that is absent is left to Rust. */
export type Values = Record<string, string | string[] | undefined>;

/** What is to be read. A new `revision` tells the worker to read again. */
export interface Source {
  revision: number;
  files: Partial<Record<Slot, File>>;
  options: Values;
  /** If this is set, the prices are simulated, and their file gives only a name. */
  simulatedYears?: number;
}

export interface Inputs {
  source: Source;
  /** Those of the test and of the fit. */
  settings: Values;
  /** Files that came with the prices, and have no use yet. */
  spare: File[];
}

/** An option that a message names, and the value that it proposes. `words` stand for it in the message. */
export interface Remedy {
  option: string;
  value: string | null;
  words: string;
}

export interface Worded {
  text: string;
  remedies: Remedy[];
}

export interface Refusal {
  message: string;
  field?: string;
  position?: number;
}

/** What came of a request, with the remedies of all its messages. */
export interface Answer<Value> {
  value?: Value;
  problem?: Refusal;
  remedies: Remedy[];
}

export interface Fitted {
  scenario: Scenario;
  figure: Figure;
}

/** An option as Rust declares it. */
export interface Option {
  key: string;
  name: string;
  help: string;
  kind: "switch" | "choice" | "text";
  /** Each a value and its label. */
  choices: string[][];
  /** What may be typed in place of a number. */
  words: string[];
  default: string | null;
  is_correction: boolean;
}

export interface Findings {
  choices: Choices;
  question: Question | null;
  problem: { message: string; field: string } | null;
  figure: Figure | null;
  can_be_held: boolean;
  /** Of several assets, those that were read. */
  assets: string[];
  options: Record<"read" | "fit" | "test", Option[]>;
}
