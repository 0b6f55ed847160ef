import assert from "node:assert/strict";
import { SHORT } from "./fixtures.js";

export function assertTrained(run) {
  assert.equal(run.status, "finished", JSON.stringify(run));
  assert.equal(run.episodes, SHORT.training.episodes);
  assert.equal(run.scenario.market.k2, 0.23);
  assert.ok(Number.isFinite(run.regret_bp) && run.regret_bp >= 0, `regret ${run.regret_bp}`);
}
