import type { Choices, Figure, Question } from "../types.js";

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
}

/** An option as Rust declares it. */
export interface Option {
  key: string;
  name: string;
  help: string;
  kind: "switch" | "choice" | "text";
  /** Each a value and its label. */
  choices: string[][];
  default: string | null;
  is_correction: boolean;
}

export interface Findings {
  choices: Choices;
  question: Question | null;
  problem: { message: string; field: string } | null;
  figure: Figure | null;
  can_be_held: boolean;
  options: Record<"read" | "fit" | "test", Option[]>;
}
