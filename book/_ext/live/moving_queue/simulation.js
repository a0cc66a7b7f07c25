// The repair shop twice on the same luck, as Chapter 1 couples it. Nothing here draws.

// Uniform numbers in (0, 1): a counter, with its bits mixed by multiplying and shifting.
function luck(seed) {
  return () => {
    let bits = (seed = (seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

// One loan, which finds the shop in its long-run state. `x` jobs are in the shop without the
// machine, and `y` in the one with it. The seed alone decides the events, whatever the threshold.
class Loan {
  time = 0;
  arrivals = 0;
  lent = true;
  spared = 0; // the holding cost avoided so far
  paid = 0; // the cost of running the machine so far

  constructor(shop, threshold, seed) {
    this.shop = shop;
    this.threshold = threshold;
    this.random = luck(seed);
    this.x = this.y = Math.floor(Math.log(this.random()) / Math.log(shop.arrival / shop.slow));
  }

  get running() {
    return this.lent && this.y > this.threshold;
  }

  // From here on the two shops are the same, so the saving is final.
  get merged() {
    return !this.lent && this.x === this.y;
  }

  get saving() {
    return this.spared - this.paid;
  }

  // Moves to the next event.
  step() {
    const { arrival, slow, fast, loss, holding, fastCost } = this.shop;
    const total = fast + arrival + loss;
    const wait = -Math.log(this.random()) / total;
    this.time += wait;
    this.spared += holding * (this.x - this.y) * wait;
    if (this.running) this.paid += fastCost * wait;

    const mark = this.random() * total;
    if (mark < slow) {
      this.x = Math.max(this.x - 1, 0);
      this.y = Math.max(this.y - 1, 0);
    } else if (mark < fast) {
      if (this.running) this.y -= 1;
    } else if (mark < fast + arrival) {
      this.arrivals += 1;
      this.x += 1;
      this.y += 1;
    } else {
      this.lent = false;
    }
  }
}

// A loan's state at the start and after each event, until `extra` time after the queues merge.
export function story(shop, threshold, seed, extra) {
  const loan = new Loan(shop, threshold, seed);
  const states = [];
  let end = Infinity;
  while (loan.time < end) {
    const { running, merged, saving } = loan;
    states.push({ ...loan, running, merged, saving });
    if (merged) end = Math.min(end, loan.time + extra);
    loan.step();
  }
  return [...states, { ...states.at(-1), time: end }];
}

// Many loans, with consecutive seeds.
export class Sample {
  static BIN = 500;
  count = 0;
  sum = 0;
  squares = 0;
  outcomes = { lose: 0, nothing: 0, gain: 0 };
  bins = new Map(); // bin n counts the savings from n × BIN up to the next, except those of 0
  left = { x: [], y: [] }; // how often the end of the loan left each queue length

  constructor(shop, threshold, seed) {
    Object.assign(this, { shop, threshold, seed });
  }

  get mean() {
    return this.sum / this.count;
  }

  get standardError() {
    return Math.sqrt((this.squares / this.count - this.mean ** 2) / (this.count - 1));
  }

  add() {
    const loan = new Loan(this.shop, this.threshold, this.seed + this.count);
    while (loan.lent) loan.step();
    this.left.x[loan.x] = (this.left.x[loan.x] ?? 0) + 1;
    this.left.y[loan.y] = (this.left.y[loan.y] ?? 0) + 1;
    while (!loan.merged) loan.step();

    const { saving } = loan;
    const bin = Math.floor(saving / Sample.BIN);
    this.count += 1;
    this.sum += saving;
    this.squares += saving ** 2;
    this.outcomes[saving < 0 ? "lose" : saving > 0 ? "gain" : "nothing"] += 1;
    if (saving) this.bins.set(bin, (this.bins.get(bin) ?? 0) + 1);
  }
}
