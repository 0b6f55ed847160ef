// What JavaScript can pass and JSON cannot hold.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { installed } from "./fixtures.js";

async function assertRefused(scenario, field, message) {
  const { solve, train } = await installed();
  for (const call of [solve, train]) {
    await assert.rejects(call(scenario), { name: "Error", field, message });
  }
}

test("an infinite bound on its own side means no bound", async () => {
  const { solve } = await installed();
  const open = await solve({ investor: { lower: -Infinity, upper: Infinity } });
  assert.deepEqual(open, await solve({ investor: { lower: null, upper: null } }));
  assert.notEqual(open.w, (await solve()).w);
});

test("any other infinity, and NaN, is refused by name", async () => {
  await assertRefused({ investor: { lower: Infinity } }, "investor.lower", /Infinity/);
  await assertRefused({ investor: { upper: -Infinity } }, "investor.upper", /Infinity/);
  await assertRefused({ investor: { upper: NaN } }, "investor.upper", /NaN/);
  for (const value of [Infinity, -Infinity, NaN]) {
    for (const path of ["investor.eta", "market.start", "training.steps", "training.seed"]) {
      const [section, name] = path.split(".");
      await assertRefused({ [section]: { [name]: value } }, path, /Infinity|NaN/);
    }
  }
});

test("what is not plain data is refused by name, at any depth", async () => {
  class Private {
    #eta = 3;
    read() {
      return this.#eta;
    }
  }
  class WithGetter {
    m = 0.1;
    get eta() {
      return 3;
    }
  }
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const kinds = [
    [new Map([["eta", 3]]), /a Map/],
    [runInNewContext("new Map()"), /a Map/],
    [new Set([3]), /Set/],
    [new Date(0), /Date/],
    [/3/, /RegExp/],
    [new Error("3"), /Error/],
    [new Float64Array(6), /Float64Array/],
    [Promise.resolve({}), /a promise\. Await/],
    [{ then() {} }, /a promise/],
    [() => ({}), /function/],
    [Symbol("3"), /symbol/],
    [Object(3), /Number/],
    [Object("3"), /String/],
    [new Array(2 ** 32 - 1), /gap at \[0\]/],
    [[1, undefined], /gap at \[1\]/],
    [new Private(), /private/],
    [new WithGetter(), /inherited/],
    [Object.create({ eta: 3 }), /inherited/],
    [Object.defineProperty({}, "eta", { value: 3 }), /not enumerable/],
    [revoked.proxy, /throws when it is read/],
  ];
  for (const [value, message] of kinds) {
    await assertRefused(value, "", message);
    await assertRefused({ investor: value }, "investor", message);
    await assertRefused({ investor: { upper: value } }, "investor.upper", message);
    const initial = { psi: [1, 0, 0, 1, 0, value] };
    await assertRefused({ training: { initial } }, "training.initial.psi", message);
  }
  const loop = {};
  loop.investor = loop;
  await assertRefused(loop, "investor", /holds itself/);
});

test("plain data is read however it was made", async () => {
  const { solve } = await installed();
  class Investor {
    eta = 3;
    describe() {}
  }
  const expected = await solve({ investor: { eta: 3 } });
  for (const investor of [
    runInNewContext("({ eta: 3 })"),
    Object.assign(Object.create(null), { eta: 3 }),
    Object.freeze({ eta: 3n, upper: undefined }),
    new Proxy({ eta: 3 }, {}),
    new Investor(),
    { toJSON: () => ({ eta: 3 }) },
  ]) {
    assert.deepEqual(await solve({ investor, market: undefined }), expected);
  }
});
