// Written from Rust's structs by src/api/typescript.
import type { Scenario } from "./types.js";

export interface Figure { charts: Chart[]; tables: Table[]; notes: { text: string; warning: boolean; }[]; }
export interface Chart { title: string; x: { label: string; log: boolean; range: [number, number] | null; names?: string[]; }; y: { label: string; log: boolean; range: [number, number] | null; names?: string[]; }; series: { label: string; role: "optimum" | "printed" | "repaired" | "general" | "reference" | "first" | "second" | "third" | "asset"; mark: "line" | "dashed" | "faint" | "points" | "specks" | "bars" | "stacked"; x: number[]; y: number[]; band: [number, number][]; }[]; heat: { label: string; x: number[]; y: number[]; values: number[]; range: [number, number]; diverging: boolean; } | null; }
export interface Table { title: string; columns: string[]; rows: string[][]; }
export interface Reading { x: number; y: number; top: number; bottom: number; heading: string; entries: { label: string; value: string; colour: [number, number, number]; y: number | null; }[]; }
export interface Experiment { figure: string; scenario: Scenario; }
export interface Claim { id: string; place: string; statement: string; verdict: string; finding: string; experiment: Experiment; }
export interface Pair { printed: number; computed: number; standard_error: number | null; printed_standard_error: number | null; rounding: number; }
export interface LedgerRow { id: string; label: string; printed: number; computed: number; standard_error: number | null; printed_standard_error: number | null; rounding: number; verdict: string; note: string; experiment: Experiment | null; claim: string; from_inferred_start: Pair | null; }
export interface Cells { rows: LedgerRow[]; remarks: { claim: string; text: string; experiment: Experiment; }[]; }
export interface Choices { sheets: string[]; tables: string[]; date_columns: string[]; columns: string[]; tickers: string[]; assets: string[]; factor_sheets: string[]; factor_columns: string[]; rate_sheets: string[]; rate_columns: string[]; }
export interface Question { option: string; text: string; choices: string[]; }
export interface Tested { verdict: Figure; numbers: Figure; today: Figure; schedules: Figure | null; foremost: string; comparisons: [string, Figure][]; }
