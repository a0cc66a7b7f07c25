// One loan, played from its start until the queues merge.

import * as Axes from "axes";
import { find, jobs, lanes, panels, showMachine, whole, write } from "lanes";
import SETTINGS from "settings";
import { story } from "simulation";

function range(states, name) {
  const values = states.map((state) => state[name]);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export class OneLoan {
  // Weeks to a second. A long stretch is played faster, so that it takes no more than LONGEST.
  static PACE = { lent: 0.22, after: 0.5 };
  static LONGEST = 10;
  static OPENING = 1.2; // seconds in which to take in the start
  static CLOSING = 1; // weeks for which the merged queues go on
  clock = 0;

  constructor(seed) {
    this.seed = seed;
    this.stories = SETTINGS.exact.map((_, threshold) =>
      story(SETTINGS.shop, threshold, seed, OneLoan.CLOSING),
    );
    // One axis suits the savings of every threshold, so that it stays put under the reader's drag.
    this.savingRange = this.stories.flatMap((states) => range(states, "saving"));
  }

  get finished() {
    return this.clock >= this.end.time;
  }

  setThreshold(threshold) {
    const wasFinished = this.end && this.finished;
    this.threshold = threshold;
    this.states = this.stories[threshold];
    this.back = this.states.find(({ lent }) => !lent);
    this.merge = this.states.find(({ merged }) => merged);
    this.end = this.states.at(-1);
    if (wasFinished) this.finish();
  }

  rewind() {
    this.clock = -OneLoan.OPENING * OneLoan.PACE.lent;
    lanes.forEach((lane) => lane.clear());
  }

  finish() {
    this.clock = Infinity;
  }

  advance(seconds) {
    const { PACE, LONGEST } = OneLoan;
    const [pace, weeks] =
      this.clock < this.back.time
        ? [PACE.lent, this.back.time]
        : [PACE.after, this.end.time - this.back.time];
    this.clock += seconds * (this.clock < 0 ? pace : Math.max(pace, weeks / LONGEST));
  }

  // Draws the whole loan on both charts. `draw` uncovers it.
  layOut() {
    const { states, back, merge, end } = this;
    const weeks = { label: "weeks", values: [end.time], gaps: 6 };
    const queues = panels[0].frame(
      weeks,
      { label: "jobs", values: [5, ...range(states, "x")], gaps: 3 },
      `Both shops start with ${jobs(states[0].x)}. ` +
        `The loan ends after ${back.time.toFixed(1)} weeks, with ${back.y} against ${back.x}. ` +
        `The queues are the same from week ${merge.time.toFixed(1)}.`,
    );
    const [lowest] = range(states, "saving");
    const savings = panels[1].frame(
      weeks,
      { label: "saving", values: [-100, 100, ...this.savingRange], gaps: 4 },
      `The saving starts at 0, is ${whole(lowest)} at its lowest, and ends at ${whole(end.saving)}.`,
    );
    const steps = (name) =>
      states.flatMap((s, n) => [
        [s.time, states[Math.max(n - 1, 0)][name]],
        [s.time, s[name]],
      ]);
    const saved = (clip) => [
      [0, 0],
      ...states.map((s) => [s.time, clip(s.saving, 0)]),
      [end.time, 0],
    ];
    const shapes = [
      [queues, "polygon", [...steps("x"), ...steps("y").reverse()], "mq-area mq-gain"],
      [queues, "polyline", steps("x"), "mq-line mq-x"],
      [queues, "polyline", steps("y"), "mq-line mq-y"],
      [savings, "polygon", saved(Math.max), "mq-area mq-gain"],
      [savings, "polygon", saved(Math.min), "mq-area mq-lose"],
      [savings, "polyline", states.map((s) => [s.time, s.saving]), "mq-line"],
    ];
    this.charts = [queues, savings];
    for (const chart of this.charts) {
      // An inner svg hides whatever lies beyond its width.
      chart.past = Axes.add(chart.svg, "svg", {});
      const { x1, y1, y2 } = chart.upright(0);
      const width = chart.x(back.time) - x1;
      Axes.add(chart.past, "rect", { x: x1, y: y1, width, height: y2 - y1, class: "mq-loan" });
    }
    for (const [chart, shape, points, look] of shapes) {
      Axes.add(chart.past, shape, { points: chart.path(points), class: look });
    }
    this.dot = Axes.add(savings.svg, "circle", { r: 3.5 });
  }

  draw() {
    const time = Math.min(Math.max(this.clock, 0), this.end.time);
    const index = this.states.findLastIndex((state) => state.time <= time);
    const [state, next = state] = this.states.slice(index, index + 2);
    const part = (time - state.time) / (next.time - state.time || 1);
    const [spared, paid] = ["spared", "paid"].map(
      (name) => state[name] + part * (next[name] - state[name]),
    );

    for (const lane of lanes) lane.show(state, this.states[0].x + state.arrivals, time);
    showMachine(state.running ? "on" : state.lent ? "off" : "gone");
    for (const { past, x } of this.charts) past.setAttribute("width", x(time) + 1);
    this.dot.setAttribute("cx", this.charts[1].x(time));
    this.dot.setAttribute("cy", this.charts[1].y(spared - paid));
    panels[0].head(
      `Week <b>${time.toFixed(1)}</b>`,
      '<i class="mq-x"></i>without <i class="mq-y"></i>with <i class="mq-loan"></i>the loan',
    );
    panels[1].head(
      `Saving so far <b>${whole(spared - paid)}</b>`,
      `<span class="mq-gain">${whole(spared - paid + Math.round(paid))} saved on jobs</span> − ` +
        `<span class="mq-lose">${whole(paid)} for the machine</span>`,
    );
    write(find("story"), state.merged ? this.outcome() : this.stretch(state));
  }

  stretch({ lent }) {
    const { holding, fastCost } = SETTINGS.shop;
    return lent
      ? `<b>The machine is on loan.</b> Both shops get the same jobs.
        Past the dashed line the orange machine helps, at ${whole(fastCost)} a week.`
      : `<b>The machine has gone back,</b> but it has left a shorter queue.
        Each job fewer goes on saving ${whole(holding)} a week.`;
  }

  outcome() {
    const { saving, paid } = this.end;
    const result = `${saving < 0 ? "lost" : "saved"} ${whole(Math.abs(saving))}`;
    if (!paid) {
      return `<b>This loan changed nothing.</b>
        It ended before the queue passed the threshold, so the machine never ran.`;
    }
    if (this.back === this.merge) {
      return `<b>This loan ${result}.</b>
        The machine ran, but the queues were level when it went back.`;
    }
    const remark =
      this.seed === SETTINGS.firstLoan
        ? "We picked a lively one. Most change nothing or lose money: try some."
        : "From here on the two shops are the same.";
    return `<b>The queues have merged: this loan ${result}.</b> ${remark}`;
  }
}
