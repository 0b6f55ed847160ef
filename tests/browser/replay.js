// Lets a second reading of the article take the workers' answers from the first.

/** Longer than a figure waits before it shows its progress bar, which must not move the page either. */
const LONGEST_MS = 700;

/** Each job's messages, with their times in milliseconds from its start. */
const answers = new Map();

/** Runs in the page. */
function interceptJobs(longest) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = async function (message) {
    const { id, job, input } = message;
    if (id === undefined) return post.call(this, message);
    const key = JSON.stringify([job, input]);
    const known = await self.recallJob(key);
    if (known) {
      const scale = Math.min(1, longest / (1 + known.at(-1).time));
      for (const { time, data } of known) {
        const event = new MessageEvent("message", { data: { ...data, id } });
        setTimeout(() => this.dispatchEvent(event), scale * time);
      }
      return;
    }
    const [start, heard] = [performance.now(), []];
    this.addEventListener("message", ({ data }) => {
      if (data.id !== id) return;
      heard.push({ time: performance.now() - start, data });
      if ("result" in data) self.rememberJob(key, heard);
    });
    post.call(this, message);
  };
}

/** A job that no page has finished yet is computed as usual. */
export async function computeEachJobOnce(page) {
  const counts = { computed: 0, replayed: 0 };
  await page.exposeFunction("recallJob", (key) => {
    counts[answers.has(key) ? "replayed" : "computed"] += 1;
    return answers.get(key);
  });
  await page.exposeFunction("rememberJob", (key, heard) => void answers.set(key, heard));
  await page.addInitScript(interceptJobs, LONGEST_MS);
  return counts;
}
