import type { MultiAssetMarket, PortfolioInvestor, Training } from "./scenario.js";
import type { Contents } from "./types.js";

export type { Asset, MultiAssetMarket, PortfolioInvestor } from "./scenario.js";

/** An experiment on several assets. */
export interface PortfolioScenario {
  version?: number;
  market: MultiAssetMarket;
  investor?: PortfolioInvestor;
  training?: Training;
}

/** The same with every default filled in. A market without a factor has none of its fields. */
export interface CompletePortfolioScenario {
  version: number;
  market: MultiAssetMarket;
  investor: Required<PortfolioInvestor>;
  training: Required<Training>;
}

/** The presets that have several assets. */
export type PortfolioPreset = "stock-and-bond" | "rotation" | "ten-stocks";

/** A scenario, run or fit of several assets. Cast one that is read from a file to this type. */
export type PortfolioInput =
  PortfolioScenario | { scenario: CompletePortfolioScenario } | PortfolioPreset;

type ByName<T> = Readonly<Record<string, T>>;

/**
 * Formulas in t and y by the assets' names; a CSV table with the columns t, y and those names; or a
 * function. An asset that is not named holds 0. Holdings outside the constraints move to the nearest
 * point inside.
 */
export type PortfolioPolicy =
  | { holding: ByName<string | number>; spread?: ByName<string | number>; policy?: undefined }
  | { policy: Contents; holding?: undefined; spread?: undefined }
  | ((t: number, y: number) => ArrayLike<number> | ByName<number>);

// Without this, a declaration file exports its helper types too.
export {};
